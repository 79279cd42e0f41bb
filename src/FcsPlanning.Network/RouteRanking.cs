namespace FcsPlanning.Network;

/// <summary>Yen's algorithm: the loopless routes to one node, by length, then by number of roads, then by the nodes' numbers.</summary>
/// <param name="graph">The roads.</param>
/// <param name="end">The destination.</param>
/// <param name="left">By node, the shortest way from there to the destination, which guides each search.</param>
/// <param name="longest">The length beyond which a route is of no interest.</param>
internal sealed class RouteRanking(RoadGraph graph, int end, (long Length, int Roads)[] left, long longest)
{
    private static readonly Comparer<Route> ShortestFirst = Comparer<Route>.Create(
        (one, other) =>
            one.Rank != other.Rank ? one.Rank.CompareTo(other.Rank) : one.Nodes.AsSpan().SequenceCompareTo(other.Nodes)
    );

    public IEnumerable<int[]> From(int start)
    {
        List<int[]> found = [];
        var candidates = new SortedSet<Route>(ShortestFirst);
        if (Complete(new Route([start], 0, left[start]), barred: []) is { } shortest)
        {
            candidates.Add(shortest);
        }

        while (candidates.Min is { } next)
        {
            candidates.Remove(next);
            found.Add(next.Nodes);
            yield return next.Nodes;
            candidates.UnionWith(Deviations(next.Nodes, found));
        }
    }

    /// <summary>For each node of a route, the best route that follows it so far and then goes where no known one does.</summary>
    private IEnumerable<Route> Deviations(int[] nodes, List<int[]> found)
    {
        var root = new Route([nodes[0]], 0, left[nodes[0]]);
        for (var count = 1; count < nodes.Length; count++)
        {
            var barred = found.Where(known => known.AsSpan().StartsWith(root.Nodes)).Select(known => known[count]);
            if (Complete(root, [.. barred]) is { } deviation)
            {
                yield return deviation;
            }

            root = Extend(root, Array.Find(graph.Successors[nodes[count - 1]], arc => arc.Node == nodes[count]));
        }
    }

    /// <summary>A* from the end of a root, whose first step leads to none of the barred nodes.</summary>
    private Route? Complete(Route root, HashSet<int> barred)
    {
        HashSet<int> settled = [.. root.Nodes[..^1]];
        var queue = new PriorityQueue<Route, Route>([(root, root)], ShortestFirst);
        while (queue.TryDequeue(out var route, out _) && route.Rank.Length <= longest)
        {
            var node = route.Nodes[^1];
            if (node == end)
            {
                return route;
            }

            if (!settled.Add(node))
            {
                continue;
            }

            foreach (var arc in graph.Successors[node].Where(arc => MayEnter(arc.Node) && !settled.Contains(arc.Node)))
            {
                if (!ReferenceEquals(route, root) || !barred.Contains(arc.Node))
                {
                    var longer = Extend(route, arc);
                    queue.Enqueue(longer, longer);
                }
            }
        }

        return null;
    }

    private bool MayEnter(int node) => left[node] != RoadGraph.Unreachable && (node == end || !graph.IsZone[node]);

    private Route Extend(Route route, (int Node, long Length) arc)
    {
        var length = route.Length + arc.Length;
        var rank = (length + left[arc.Node].Length, route.Nodes.Length + left[arc.Node].Roads);
        return new Route([.. route.Nodes, arc.Node], length, rank);
    }

    /// <summary>The beginning of a route, and the least length and roads that it can end with.</summary>
    private sealed record Route(int[] Nodes, long Length, (long Length, int Roads) Rank);
}
