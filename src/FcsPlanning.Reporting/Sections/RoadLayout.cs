using FcsPlanning.IO;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.MDS;

namespace FcsPlanning.Reporting;

/// <summary>Places every road node: by its coordinates, or by multidimensional scaling of the roads' lengths.</summary>
internal static class RoadLayout
{
    // Beyond this, refining the layout takes longer than it is worth.
    private const int MostNodesToRefine = 400;

    public static (Dictionary<string, (double X, double Y)> Places, bool IsTrue) Of(PlanningCase planning)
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
            var shrink = areDegrees ? Math.Cos(double.DegreesToRadians(given.Values.Average(place => place.Y))) : 1;
            return (ids.ToDictionary(id => id, id => (shrink * places[id].X, places[id].Y)), true);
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
        return (nodes.ToDictionary(node => node.Key, node => (node.Value.Center.X, node.Value.Center.Y)), false);
    }
}
