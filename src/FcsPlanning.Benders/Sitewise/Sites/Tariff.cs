namespace FcsPlanning.Benders;

/// <summary>What trips pay in one period at given prices per stop. Costs are present values. Immutable.</summary>
/// <remarks>
/// Each scenario of the outlook has prices of its own, and is called a <em>slot</em>: when costs are carried over to
/// another distribution, other scenarios take its place.
/// </remarks>
internal sealed class Tariff
{
    // By slot and stream: the hours from the dearest on, with running sums of their trips and of their trips times prices.
    private readonly (double[] FallingPrices, double[] Trips, double[] Takings)[][] hours;

    public Tariff(Year year, YearPrices prices)
    {
        Year = year;
        Outlook = prices.Outlook;
        hours = Array.ConvertAll(prices.PerStop, perStop =>
            Array.ConvertAll(year.Streams, stream => HoursOf(perStop[stream.Class.Number], stream.Profile))
        );
    }

    public Year Year { get; }

    public Outlook Outlook { get; }

    /// <summary>
    /// By column of the schedule, the least that the traffic costs which a station there brings about. Only where no set moves
    /// is it known which scenario has which prices.
    /// </summary>
    /// <param name="tariffs">By period.</param>
    /// <param name="flows">The flows.</param>
    /// <param name="leastLevels">By period and flow, the least that the price levels of its stops add up to.</param>
    public static double[] InducedCosts(
        IReadOnlyList<Tariff> tariffs,
        FlowTable flows,
        Func<int, int, double> leastLevels
    )
    {
        var problem = tariffs[0].Year.Problem;
        var costs = new double[problem.FirstStage.Schedule.Length];
        foreach (var (p, tariff) in tariffs.Index().Where(period => !problem.AmbiguitySets[period.Index].Moves))
        {
            foreach (var (slot, scenario) in tariff.Outlook.Scenarios.Index())
            {
                // Traffic that a station takes away is already counted as gone, in the least demand.
                foreach (
                    var (f, demand) in problem
                        .Recourse.Demand(p, scenario)
                        .Index()
                        .Where(flow => flow.Item.Most > flow.Item.Least)
                )
                {
                    var perVehicle =
                        tariff.Outlook.Weights[slot] * tariff.TripCost(slot, flows.Stream[f], leastLevels(p, f));
                    foreach (var (column, vehicles) in demand.Vehicles.Terms)
                    {
                        costs[column] += perVehicle * Math.Max(0, vehicles);
                    }
                }
            }
        }

        return costs;
    }

    /// <summary>
    /// What one vehicle a day pays in a slot, if the price levels of its stops add up to so much: in each hour their price,
    /// or that of a lost trip if that is less. It is concave, and never falls.
    /// </summary>
    public double TripCost(int slot, int stream, double levels)
    {
        var (fallingPrices, trips, takings) = hours[slot][stream];
        if (double.IsPositiveInfinity(levels))
        {
            return double.IsFinite(Year.LostPerTrip) ? Year.LostPerTrip * trips[^1] : double.PositiveInfinity;
        }

        if (levels * -fallingPrices[0] <= Year.LostPerTrip)
        {
            return levels * takings[^1];
        }

        var place = Array.BinarySearch(fallingPrices, -Year.LostPerTrip / levels);
        var lostHours = place >= 0 ? place : ~place;
        return Year.LostPerTrip * trips[lostHours] + levels * (takings[^1] - takings[lostHours]);
    }

    /// <summary>By slot and scenario, about what all trips pay under a schedule: each at its fewest stops and the full price.</summary>
    public double[][] AtFewestStops(FlowTable flows, double[] schedule)
    {
        var vehicles = Enumerable
            .Range(0, Year.Problem.Scenarios)
            .Select(scenario => flows.Vehicles(Year.Period, scenario, schedule))
            .ToArray();
        return
        [
            .. hours.Select(
                (_, slot) =>
                {
                    double[] perVehicle =
                    [
                        .. flows.Stream.Zip(flows.FewestStops, (stream, stops) => TripCost(slot, stream, stops)),
                    ];
                    return Array.ConvertAll(vehicles, byFlow =>
                        byFlow.Zip(perVehicle, (count, cost) => count * cost).Sum()
                    );
                }
            ),
        ];
    }

    private (double[], double[], double[]) HoursOf(double[] perStop, string profile)
    {
        var dearestFirst = Year
            .Hours.Zip(perStop, (hour, price) => (Price: price, Trips: Year.Weight * hour.PerYear * hour[profile]))
            .OrderByDescending(hour => hour.Price)
            .ToList();
        var trips = new double[dearestFirst.Count + 1];
        var takings = new double[dearestFirst.Count + 1];
        foreach (var (k, hour) in dearestFirst.Index())
        {
            trips[k + 1] = trips[k] + hour.Trips;
            takings[k + 1] = takings[k] + hour.Trips * hour.Price;
        }

        return ([.. dearestFirst.Select(hour => -hour.Price)], trips, takings);
    }
}
