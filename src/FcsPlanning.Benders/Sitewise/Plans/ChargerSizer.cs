namespace FcsPlanning.Benders;

/// <summary>Weighs the rent of chargers against the vehicles that they would have to turn away. Immutable.</summary>
internal sealed class ChargerSizer
{
    private readonly Year year;

    // The hours from the busiest on: their arrivals for a load of one, and running sums of their weights and weighted arrivals.
    private readonly double[] fallingArrivals;
    private readonly double[] weightSums;
    private readonly double[] arrivalSums;

    /// <param name="year">The period.</param>
    /// <param name="outlook">Its distribution.</param>
    /// <param name="vehicles">The class whose chargers it sizes.</param>
    /// <param name="mix">By the outlook's scenario and by stream, the stops a day for a load of one.</param>
    public ChargerSizer(Year year, Outlook outlook, VehicleClass vehicles, double[][] mix)
    {
        this.year = year;
        var hours = mix.SelectMany(
                (stops, j) =>
                    year.Hours.Select(hour =>
                        (
                            Arrivals: year.Arrivals(vehicles, hour, stops),
                            // A vehicle that is turned away buys no energy.
                            Weight: outlook.Weights[j]
                                * hour.PerYear
                                * Math.Max(
                                    0,
                                    year.OverflowPerVehicle(vehicles) - vehicles.ChargeKwh * year.EnergyPerKwh(hour)
                                )
                        )
                    )
            )
            .OrderByDescending(hour => hour.Arrivals)
            .ToList();
        fallingArrivals = [.. hours.Select(hour => -hour.Arrivals)];
        weightSums = new double[hours.Count + 1];
        arrivalSums = new double[hours.Count + 1];
        foreach (var (k, (arrivals, weight)) in hours.Index())
        {
            weightSums[k + 1] = weightSums[k] + weight;
            arrivalSums[k + 1] = arrivalSums[k] + weight * arrivals;
        }
    }

    /// <summary>The most vehicles an hour for a load of one.</summary>
    public double Peak => -fallingArrivals[0];

    /// <summary>
    /// The counts of chargers to choose from, in steps of one or of less, with their capacities and yearly rents. The substation
    /// is that which the pool would need alone.
    /// </summary>
    public (double Chargers, double Capacity, double Rent)[] Choices(
        StationStocks station,
        PoolStocks pool,
        double fewest,
        int stepsPerCharger
    )
    {
        var counts = Enumerable
            .Range(0, 1 + stepsPerCharger * (int)(pool.Design.Max - fewest))
            .Select(k => fewest + (double)k / stepsPerCharger);
        return
        [
            .. counts.Select(chargers => (chargers, pool.Class.Service.VehiclesPerHour(chargers), RentOf(chargers))),
        ];

        double RentOf(double chargers)
        {
            var neededKva = station.SubstationFor(other => other == pool ? chargers : 0);
            var substationKva = Math.Max(station.Substation.Asset.Existing, neededKva);
            return year.Rent(pool.Chargers, chargers) + year.Rent(station.Substation, substationKva);
        }
    }

    /// <summary>The cheapest of the choices for a load, and its yearly cost.</summary>
    public (double Chargers, double Cost) Cheapest(
        (double Chargers, double Capacity, double Rent)[] choices,
        double load
    )
    {
        var best = (Chargers: 0.0, Cost: double.PositiveInfinity);
        foreach (var (chargers, capacity, rent) in choices)
        {
            var overflow = Overflow(load, capacity);
            if (rent + overflow < best.Cost)
            {
                best = (chargers, rent + overflow);
            }

            if (overflow == 0)
            {
                break;
            }
        }

        return best;
    }

    private double Overflow(double load, double capacity)
    {
        if (load * Peak <= capacity)
        {
            return 0;
        }

        var place = Array.BinarySearch(fallingArrivals, -capacity / load);
        var hours = place >= 0 ? place : ~place;
        return load * arrivalSums[hours] - capacity * weightSums[hours];
    }
}
