namespace FcsPlanning.Network;

/// <summary>The roads as arcs between numbered nodes. Numbers follow the ordinal order of the ids. Immutable.</summary>
/// <param name="Successors">By node, in the order of the numbers.</param>
/// <param name="Predecessors">By node.</param>
/// <param name="IsZone">By node: whether a route may only start or end there.</param>
internal sealed record RoadGraph(
    (int Node, long Length)[][] Successors,
    (int Node, long Length)[][] Predecessors,
    bool[] IsZone
)
{
    public static readonly (long Length, int Roads) Unreachable = (long.MaxValue, 0);

    /// <summary>Dijkstra from a node as far as a radius, along the successors or the predecessors.</summary>
    public Dictionary<int, long> Within(int centre, long radius, (int Node, long Length)[][] arcs)
    {
        Dictionary<int, long> settled = [];
        var queue = new PriorityQueue<int, long>([(centre, 0L)]);
        while (queue.TryDequeue(out var node, out var distance) && distance <= radius)
        {
            if (!settled.TryAdd(node, distance) || (node != centre && IsZone[node]))
            {
                continue;
            }

            foreach (var (next, length) in arcs[node])
            {
                queue.Enqueue(next, distance + length);
            }
        }

        return settled;
    }
}
