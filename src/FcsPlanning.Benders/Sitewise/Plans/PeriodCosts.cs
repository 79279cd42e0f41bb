namespace FcsPlanning.Benders;

/// <summary>
/// What a period costs if every station's arrivals have the same mix of hours and scenarios. A station's cost then follows
/// from one number, its <em>load</em>: its expected stops a year. Costs are present values. Immutable.
/// </summary>
internal sealed class PeriodCosts
{
    // The tables go this far past the load that fills all chargers at the peak, where overflow has set in.
    private const double Headroom = 1.5;

    // A supply curve is refined until it is right to this share of the cost of the least station.
    private const double CurveTolerance = 0.01;
    private const int MostCurvePoints = 14;

    // Of the most load. At a load of exactly zero, the slope is not unique.
    private const double FirstPointShare = 1e-4;

    // A corner of two tangents that is nearer to one of their points is rounding.
    private const double LeastCornerShare = 1e-6;

    // Enough to smooth away the steps of whole chargers.
    private const int SmoothStepsPerCharger = 4;

    private readonly double[][] mix;
    private readonly int[] supplyKindOf;
    private readonly (GridConnection? Connection, List<CurvePoint> Points)[][] supplyCurves;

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
        var problem = year.Problem;
        var tripsPerYear = Array.ConvertAll(year.Profiles, year.TripsPerYear);
        Vehicles = Array.ConvertAll(outlook.Scenarios, scenario => flows.Vehicles(year.Period, scenario, schedule));
        Loads =
        [
            .. Enumerable
                .Range(0, flows.Count)
                .Select(f =>
                    tripsPerYear[flows.Profile[f]]
                    * Vehicles.Select((vehicles, j) => outlook.Weights[j] * vehicles[f]).Sum()
                ),
        ];
        TotalLoad = Math.Max(
            Tolerances.LeastDivisor,
            Loads.Zip(flows.FewestStops, (load, stops) => load * stops).Sum()
        );
        mix = Array.ConvertAll(Vehicles, vehicles =>
        {
            var stops = new double[year.Profiles.Length];
            for (var f = 0; f < flows.Count; f++)
            {
                stops[flows.Profile[f]] += vehicles[f] * flows.FewestStops[f] / TotalLoad;
            }

            return stops;
        });

        Lines = new LineRoom(year, mix);
        var chargers = new ChargerSizer(year, outlook, mix);
        var mostLoad = Math.Min(
            TotalLoad,
            Headroom
                * problem.Service.Breakpoints.Max(point => point.VehiclesPerHour)
                / Math.Max(chargers.Peak, Tolerances.LeastPeak)
        );
        mostLoad = Math.Max(mostLoad, Tolerances.LeastDivisor);
        var supplyKinds = SiteKind.BySupply(problem);
        supplyKindOf = SiteKind.NumbersOf(supplyKinds);
        supplyCurves = Array.ConvertAll(supplyKinds, kind => SupplyCurves(kind, mostLoad, solver, cancellationToken));
        var kinds = SiteKind.Of(problem);
        var kindOf = SiteKind.NumbersOf(kinds);
        Smooth = Curves(SmoothStepsPerCharger);
        Whole = Curves(stepsPerCharger: 1);
        Fixed = problem.FirstStage.Stations.Select(station => year.Weight * year.Rent(station.Open, 1)).ToArray();

        LoadCurve[] Curves(int stepsPerCharger)
        {
            var curves = Array.ConvertAll(kinds, kind =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                var choices = chargers.Choices(kind.Example, kind.FewestChargers, stepsPerCharger);
                return new LoadCurve(mostLoad, load =>
                    year.Weight
                    * (chargers.Cheapest(choices, load).Cost + Connections(kind.Sites[0], load).FirstOrDefault().Cost)
                );
            });
            return Array.ConvertAll(kindOf, kind => curves[kind]);
        }
    }

    public Year Year { get; }

    public Outlook Outlook { get; }

    /// <summary>By the outlook's scenario and by flow, the EVs a day.</summary>
    public double[][] Vehicles { get; }

    /// <summary>By flow, what each of its stops adds to a station's load.</summary>
    public double[] Loads { get; }

    /// <summary>Of all stations together, at the least.</summary>
    public double TotalLoad { get; }

    public LineRoom Lines { get; }

    /// <summary>By site, the rent of the station itself.</summary>
    public double[] Fixed { get; }

    /// <summary>By site, all else, with chargers in fractions. A search for sites would stick in the steps of whole ones.</summary>
    public LoadCurve[] Smooth { get; }

    /// <summary>The same with whole chargers.</summary>
    public LoadCurve[] Whole { get; }

    /// <summary>What a station that serves nobody costs on average, above zero.</summary>
    public double IdleStationCost =>
        Math.Max(Tolerances.LeastDivisor, Fixed.Zip(Smooth, (rent, curve) => rent + Math.Abs(curve[0])).Average());

    /// <summary>The cost of losing a load of one; infinite where no trip may be lost.</summary>
    public double LostPerLoad => Year.Weight * Year.LostPerTrip;

    /// <summary>A site's connections with the yearly cost of supplying a load through each, the cheapest first.</summary>
    public IEnumerable<(GridConnection? Connection, double Cost)> Connections(int site, double load) =>
        supplyCurves[supplyKindOf[site]]
            .Select(curve => (curve.Connection, Cost: Interpolate(curve.Points, load)))
            .OrderBy(choice => choice.Cost);

    private static double Interpolate(List<CurvePoint> points, double load)
    {
        var above = points.FindIndex(1, point => point.Load >= load);
        var next = above >= 0 ? above : points.Count - 1;
        var low = points[next - 1];
        var high = points[next];
        return low.Cost + (high.Cost - low.Cost) * (load - low.Load) / (high.Load - low.Load);
    }

    private (GridConnection?, List<CurvePoint>)[] SupplyCurves(
        SiteKind kind,
        double mostLoad,
        ISolver solver,
        CancellationToken cancellationToken
    )
    {
        var connections = kind.ConnectionsIn(Year.Period);
        if (connections.Length == 0)
        {
            return [];
        }

        var leastStation =
            Year.Rent(kind.Example.Open.Asset)
            + Math.Max(1, kind.FewestChargers) * Year.Rent(kind.Example.Chargers.Asset);
        using var program = new SupplyProgram(Year, kind, Outlook, solver);
        return Array.ConvertAll(connections, connection => (
                connection,
                Trace(
                    load =>
                    {
                        var scaled = Array.ConvertAll(mix, stops => Array.ConvertAll(stops, perLoad => perLoad * load));
                        var (supply, rise) = program.Solve(
                            scaled,
                            connection,
                            capacity: double.PositiveInfinity,
                            before: null,
                            cancellationToken
                        );
                        return new CurvePoint(load, supply.Cost, rise / load);
                    },
                    mostLoad,
                    CurveTolerance * leastStation
                )
            ));
    }

    /// <summary>A convex curve lies between its chords and its tangents, so the next point goes where those are furthest apart.</summary>
    private static List<CurvePoint> Trace(Func<double, CurvePoint> solve, double mostLoad, double tolerance)
    {
        List<CurvePoint> points = [solve(FirstPointShare * mostLoad), solve(mostLoad)];
        while (points.Count < MostCurvePoints)
        {
            var (load, error) = points.Zip(points.Skip(1), Corner).MaxBy(corner => corner.Error);
            if (error <= tolerance)
            {
                break;
            }

            points.Insert(points.FindIndex(point => point.Load > load), solve(load));
        }

        return points;

        static (double Load, double Error) Corner(CurvePoint low, CurvePoint high)
        {
            var chord = (high.Cost - low.Cost) / (high.Load - low.Load);
            var share = (high.Slope - chord) / (high.Slope - low.Slope);
            var run = share * (high.Load - low.Load);
            return share is > LeastCornerShare and < 1 - LeastCornerShare
                ? (low.Load + run, (chord - low.Slope) * run)
                : (0, 0);
        }
    }

    private readonly record struct CurvePoint(double Load, double Cost, double Slope);
}
