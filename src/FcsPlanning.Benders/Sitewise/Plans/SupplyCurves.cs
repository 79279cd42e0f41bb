namespace FcsPlanning.Benders;

/// <summary>The yearly cost of supplying a station's load through each of its connections, at the usual mix of traffic. Immutable.</summary>
internal sealed class SupplyCurves
{
    // A curve is refined until it is right to this share of the cost of the least station.
    private const double Tolerance = 0.01;
    private const int MostPoints = 14;

    // Of the most load. At a load of exactly zero, the slope is not unique.
    private const double FirstPointShare = 1e-4;

    // A corner of two tangents that is nearer to one of their points is rounding.
    private const double LeastCornerShare = 1e-6;

    private readonly int[] kindOf;
    private readonly (GridConnection? Connection, List<CurvePoint> Points)[][] curves;

    /// <param name="year">The period.</param>
    /// <param name="outlook">Its distribution.</param>
    /// <param name="mix">By the outlook's scenario and by stream, the stops a day for a load of one.</param>
    /// <param name="mostLoad">How far the curves go.</param>
    /// <param name="solver">The solver.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public SupplyCurves(
        Year year,
        Outlook outlook,
        double[][] mix,
        double mostLoad,
        ISolver solver,
        CancellationToken cancellationToken
    )
    {
        var kinds = SiteKind.BySupply(year.Problem);
        kindOf = SiteKind.NumbersOf(kinds);
        curves = Array.ConvertAll(kinds, CurvesOf);

        (GridConnection?, List<CurvePoint>)[] CurvesOf(SiteKind kind)
        {
            var connections = kind.ConnectionsIn(year.Period);
            if (connections.Length == 0)
            {
                return [];
            }

            var fewestChargers = Math.Max(1, SiteKind.FewestChargers(kind.Example.Pools[0]));
            var leastStation =
                year.Rent(kind.Example.Open.Asset) + fewestChargers * year.Rent(kind.Example.Chargers.Asset);
            using var program = new SupplyProgram(year, kind, outlook, solver);
            return Array.ConvertAll(connections, connection =>
                (connection, Trace(load => Solve(program, connection, load), mostLoad, Tolerance * leastStation))
            );
        }

        CurvePoint Solve(SupplyProgram program, GridConnection? connection, double load)
        {
            var scaled = Array.ConvertAll(mix, stops => Array.ConvertAll(stops, perLoad => perLoad * load));
            var (supply, rise) = program.Solve(
                scaled,
                connection,
                capacity: _ => double.PositiveInfinity,
                before: null,
                cancellationToken
            );
            return new CurvePoint(load, supply.Cost, rise / load);
        }
    }

    /// <summary>A site's connections with the cost of a load through each, the cheapest first.</summary>
    public IEnumerable<(GridConnection? Connection, double Cost)> Connections(int site, double load) =>
        curves[kindOf[site]]
            .Select(curve => (curve.Connection, Cost: Interpolate(curve.Points, load)))
            .OrderBy(choice => choice.Cost);

    /// <summary>Through the cheapest connection; nothing where none can be had yet.</summary>
    public double CostOf(int site, double load) => Connections(site, load).FirstOrDefault().Cost;

    private static double Interpolate(List<CurvePoint> points, double load)
    {
        var above = points.FindIndex(1, point => point.Load >= load);
        var next = above >= 0 ? above : points.Count - 1;
        var low = points[next - 1];
        var high = points[next];
        return low.Cost + (high.Cost - low.Cost) * (load - low.Load) / (high.Load - low.Load);
    }

    /// <summary>A convex curve lies between its chords and its tangents, so the next point goes where those are furthest apart.</summary>
    private static List<CurvePoint> Trace(Func<double, CurvePoint> solve, double mostLoad, double tolerance)
    {
        List<CurvePoint> points = [solve(FirstPointShare * mostLoad), solve(mostLoad)];
        while (points.Count < MostPoints)
        {
            var (load, error) = points.Zip(points.Skip(1), Corner).MaxBy(corner => corner.Error);
            if (error <= tolerance)
            {
                break;
            }

            points.Insert(points.FindIndex(point => point.Load > load), solve(load));
        }

        return points;
    }

    private static (double Load, double Error) Corner(CurvePoint low, CurvePoint high)
    {
        var chord = (high.Cost - low.Cost) / (high.Load - low.Load);
        var share = (high.Slope - chord) / (high.Slope - low.Slope);
        var run = share * (high.Load - low.Load);
        return share is > LeastCornerShare and < 1 - LeastCornerShare
            ? (low.Load + run, (chord - low.Slope) * run)
            : (0, 0);
    }

    private readonly record struct CurvePoint(double Load, double Cost, double Slope);
}
