using FcsPlanning.IO;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.MDS;

namespace FcsPlanning.Reporting;

/// <summary>Places every road node: by its coordinates, or by multidimensional scaling of the roads' lengths.</summary>
/// <param name="Nodes">In km to the east and to the north.</param>
/// <param name="IsTrue">Whether the places come from coordinates.</param>
/// <param name="KmPerDegree">Null unless those are degrees.</param>
internal sealed record RoadLayout(
    Dictionary<string, (double X, double Y)> Nodes,
    bool IsTrue,
    (double East, double North)? KmPerDegree
)
{
    private const double KmPerDegreeOfLatitude = 111.2;

    // Beyond this, refining the layout takes longer than it is worth.
    private const int MostNodesToRefine = 400;

    public static RoadLayout Of(PlanningCase planning)
    {
        var ids = planning
            .Roads.SelectMany(road => new[] { road.From, road.To })
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        var (given, areDegrees) = Places.OfNodes(planning);
        var places = Places.Spread(given, planning.Roads.Select(road => (road.From, road.To)));
        if (ids.Count == 0 || (2 * ids.Count(given.ContainsKey) > ids.Count && ids.TrueForAll(places.ContainsKey)))
        {
            var own = ids.ToDictionary(id => id, id => places[id]);
            return areDegrees && ids.Count > 0 ? Projected(own) : ScaledToRoads(own, planning, isTrue: true);
        }

        var graph = new GeometryGraph();
        var nodes = ids.ToDictionary(
            id => id,
            _ => new Microsoft.Msagl.Core.Layout.Node(CurveFactory.CreateCircle(0.01, new Point()))
        );
        ids.ForEach(id => graph.Nodes.Add(nodes[id]));
        var typical = Math.Max(double.Epsilon, planning.Roads.Average(road => road.Km));
        foreach (var road in planning.Roads.Where(road => road.From != road.To))
        {
            graph.Edges.Add(new Edge(nodes[road.From], nodes[road.To]) { Length = Math.Max(0.2, road.Km / typical) });
        }

        new MdsGraphLayout(
            new MdsLayoutSettings
            {
                RemoveOverlaps = false,
                IterationsWithMajorization = ids.Count <= MostNodesToRefine ? 100 : 0,
            },
            graph
        ).Run();
        return ScaledToRoads(
            nodes.ToDictionary(node => node.Key, node => (node.Value.Center.X, node.Value.Center.Y)),
            planning,
            isTrue: false
        );
    }

    /// <summary>The place of a longitude and latitude, where the layout is in degrees.</summary>
    public (double X, double Y) PlaceOf(double longitude, double latitude) =>
        (KmPerDegree!.Value.East * longitude, KmPerDegree.Value.North * latitude);

    /// <summary>A road's course, from its first end to its other.</summary>
    public (double X, double Y)[] CourseOf(Network.Road road)
    {
        var bends = KmPerDegree is null ? [] : road.Shape ?? [];
        return [Nodes[road.From], .. bends.Select(bend => PlaceOf(bend.Longitude, bend.Latitude)), Nodes[road.To]];
    }

    /// <summary>Equirectangular, and true to scale at the middle latitude.</summary>
    private static RoadLayout Projected(Dictionary<string, (double X, double Y)> degrees)
    {
        var middle = (degrees.Values.Min(place => place.Y) + degrees.Values.Max(place => place.Y)) / 2;
        var east = KmPerDegreeOfLatitude * Math.Cos(double.DegreesToRadians(middle));
        var nodes = degrees.ToDictionary(
            node => node.Key,
            node => (east * node.Value.X, KmPerDegreeOfLatitude * node.Value.Y)
        );
        return new RoadLayout(nodes, IsTrue: true, (east, KmPerDegreeOfLatitude));
    }

    /// <summary>Places in an unknown unit, scaled so that the roads are drawn at their total length.</summary>
    private static RoadLayout ScaledToRoads(
        Dictionary<string, (double X, double Y)> places,
        PlanningCase planning,
        bool isTrue
    )
    {
        var drawn = planning.Roads.Sum(road =>
            double.Hypot(places[road.From].X - places[road.To].X, places[road.From].Y - places[road.To].Y)
        );
        var km = planning.Roads.Sum(road => road.Km);
        var scale = drawn > 0 && km > 0 ? km / drawn : 1;
        return new RoadLayout(
            places.ToDictionary(node => node.Key, node => (scale * node.Value.X, scale * node.Value.Y)),
            isTrue,
            KmPerDegree: null
        );
    }
}
