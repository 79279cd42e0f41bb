using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace FcsPlanning.IO;

/// <summary>Between a road's <see cref="Road.Shape"/> and its whole line.</summary>
internal static class RoadShapes
{
    // Some 50 m, which no map of a region shows, and points to a metre.
    private const double ToleranceDegrees = 5e-4;
    private const int Decimals = 5;

    /// <summary>A line's points without its ends; null if there are none.</summary>
    public static IReadOnlyList<(double, double)>? Between(IReadOnlyList<Coordinate> line) =>
        line.Count <= 2 ? null : [.. line.Skip(1).SkipLast(1).Select(point => (point.X, point.Y))];

    /// <summary>Null if one of its ends has no longitude and latitude.</summary>
    public static Coordinate[]? LineOf(Road road, IReadOnlyDictionary<string, Node> nodes)
    {
        var from = Globe.PlaceOf(nodes.GetValueOrDefault(road.From));
        var to = Globe.PlaceOf(nodes.GetValueOrDefault(road.To));
        return from is null || to is null
            ? null
            : [from, .. (road.Shape ?? []).Select(point => new Coordinate(point.Longitude, point.Latitude)), to];
    }

    public static Road Reversed(Road road) =>
        road with
        {
            From = road.To,
            To = road.From,
            Shape = road.Shape is null ? null : [.. road.Shape.Reverse()],
        };

    /// <summary>With only the points that a map needs.</summary>
    public static Road Simplified(Road road, IReadOnlyDictionary<string, Node> nodes)
    {
        if (road.Shape is null || LineOf(road, nodes) is not { } line)
        {
            return road;
        }

        var kept = DouglasPeuckerLineSimplifier.Simplify(line, ToleranceDegrees, isPreserveEndpoint: true);
        return road with
        {
            Shape = Between([
                .. kept.Select(point => new Coordinate(Math.Round(point.X, Decimals), Math.Round(point.Y, Decimals))),
            ]),
        };
    }
}
