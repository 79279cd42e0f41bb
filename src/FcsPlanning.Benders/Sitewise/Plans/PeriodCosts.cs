namespace FcsPlanning.Benders;

/// <summary>
/// What a period costs if every station's arrivals have the same mix of hours and scenarios. The cost of a pool or a station then
/// follows from one number, its <em>load</em>: its expected energy a year, in charges of the default class. Costs are present values. Immutable.
/// </summary>
internal sealed class PeriodCosts
{
    // The tables go this far past the load that fills all chargers at the peak, where overflow has set in.
    private const double Headroom = 1.5;

    // Enough to smooth away the steps of whole chargers.
    private const int SmoothStepsPerCharger = 4;

    private readonly FlowTable flows;

    public PeriodCosts(
        Year year,
        Outlook outlook,
        FlowTable flows,
        double[] schedule,
        ISolver solver,
        CancellationToken cancellationToken
    )
    {
        Year = year;
        Outlook = outlook;
        this.flows = flows;
        var problem = year.Problem;
        var tripsPerYear = Array.ConvertAll(year.Streams, stream => year.TripsPerYear(stream.Profile));
        Vehicles = Array.ConvertAll(outlook.Scenarios, scenario => flows.Vehicles(year.Period, scenario, schedule));
        Trips =
        [
            .. flows.Stream.Select(
                (stream, f) =>
                    tripsPerYear[stream] * Vehicles.Select((vehicles, j) => outlook.Weights[j] * vehicles[f]).Sum()
            ),
        ];
        Loads = [.. Trips.Select((trips, f) => trips * (ClassOf(f).ChargeKwh / problem.Classes[0].ChargeKwh))];

        var (_, mix) = MixOf(_ => true);
        var classes = problem.Classes.Select(SizerOf).ToList();
        var mostLoad = classes.Sum(one => one.MostLoad);
        Lines = new LineRoom(year, mix);
        Supply = new SupplyCurves(year, outlook, mix, mostLoad, solver, cancellationToken);

        // A station's only pool bears all its costs, which spares the search a second table for each stop.
        var isAlone = problem.Classes.Length == 1;
        var kinds = SiteKind.Of(problem);
        var kindOf = SiteKind.NumbersOf(kinds);
        double[] rents = [.. problem.FirstStage.Stations.Select(station => year.Weight * year.Rent(station.Open, 1))];
        Smooth = Curves(SmoothStepsPerCharger);
        Whole = Curves(stepsPerCharger: 1);
        Fixed = isAlone ? rents : new double[problem.Siting.Pools];
        if (!isAlone)
        {
            var supplies = Array.ConvertAll(kinds, kind => new LoadCurve(mostLoad, load =>
                year.Weight * Supply.CostOf(kind.Sites[0], load)
            ));
            Shared = [.. rents.Select((rent, site) => (rent, supplies[kindOf[site]]))];
        }

        LoadCurve[] Curves(int stepsPerCharger) =>
            [
                .. problem.Classes.SelectMany(vehicles =>
                {
                    var byKind = Array.ConvertAll(kinds, kind => Curve(kind, vehicles, stepsPerCharger));
                    return kindOf.Select(kind => byKind[kind]);
                }),
            ];

        LoadCurve Curve(SiteKind kind, VehicleClass vehicles, int stepsPerCharger)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (sizer, most) = classes[vehicles.Number];
            var pool = kind.Example.Pools[vehicles.Number];
            var choices = sizer.Choices(kind.Example, pool, SiteKind.FewestChargers(pool), stepsPerCharger);
            return new LoadCurve(most, load => year.Weight * (sizer.Cheapest(choices, load).Cost + SupplyCost(load)));

            double SupplyCost(double load) => isAlone ? Supply.CostOf(kind.Sites[0], load) : 0;
        }
    }

    public Year Year { get; }

    public Outlook Outlook { get; }

    /// <summary>By the outlook's scenario and by flow, the EVs a day.</summary>
    public double[][] Vehicles { get; }

    /// <summary>By flow, its expected trips a year.</summary>
    public double[] Trips { get; }

    /// <summary>By flow, what each of its stops adds to a load.</summary>
    public double[] Loads { get; }

    public LineRoom Lines { get; }

    public SupplyCurves Supply { get; }

    /// <summary>By pool, the rent of the station where it has no other.</summary>
    public double[] Fixed { get; }

    /// <summary>By pool, all else that it bears, with chargers in fractions. A search for sites would stick in the steps of whole ones.</summary>
    public LoadCurve[] Smooth { get; }

    /// <summary>The same with whole chargers.</summary>
    public LoadCurve[] Whole { get; }

    /// <summary>By site, what its pools share; null where there is one class.</summary>
    public (double Rent, LoadCurve Supply)[]? Shared { get; }

    /// <summary>What a station with one pool that serves nobody costs on average, above zero.</summary>
    public double IdleStationCost
    {
        get
        {
            var pool = Fixed.Zip(Smooth, (rent, curve) => rent + Math.Abs(curve[0])).Average();
            var shared = Shared?.Average(station => station.Rent + Math.Abs(station.Supply[0])) ?? 0;
            return Math.Max(Tolerances.LeastDivisor, pool + shared);
        }
    }

    /// <summary>The cost of losing one trip a year; infinite where none may be lost.</summary>
    public double LostPerTrip => Year.Weight * Year.LostPerTrip;

    /// <summary>The cost of one km of detour a year.</summary>
    public double DetourPerKm => Year.Weight * Year.Problem.Case.Prices.DetourPerKm;

    private VehicleClass ClassOf(int flow) => Year.Streams[flows.Stream[flow]].Class;

    /// <summary>The least load of some classes at all stations together, and by scenario and stream their stops a day for a load of one.</summary>
    private (double Load, double[][] Mix) MixOf(Func<VehicleClass, bool> counts)
    {
        var own = Enumerable.Range(0, flows.Count).Where(f => counts(ClassOf(f))).ToList();
        var load = Math.Max(Tolerances.LeastDivisor, own.Sum(f => Loads[f] * flows.FewestStops[f]));
        return (load, Array.ConvertAll(Vehicles, StopsPerLoad));

        double[] StopsPerLoad(double[] vehicles)
        {
            var stops = new double[Year.Streams.Length];
            own.ForEach(f => stops[flows.Stream[f]] += vehicles[f] * flows.FewestStops[f] / load);
            return stops;
        }
    }

    private (ChargerSizer Sizer, double MostLoad) SizerOf(VehicleClass vehicles)
    {
        var (totalLoad, mix) = MixOf(other => other == vehicles);
        var sizer = new ChargerSizer(Year, Outlook, vehicles, mix);
        var mostServed = vehicles.Service.Breakpoints.Max(point => point.VehiclesPerHour);
        var fullLoad = Headroom * mostServed / Math.Max(sizer.Peak, Tolerances.LeastPeak);
        return (sizer, Math.Max(Math.Min(totalLoad, fullLoad), Tolerances.LeastDivisor));
    }
}
