using System.Collections.Concurrent;

namespace FcsPlanning.Network;

/// <summary>Finds routes. The order of the roads never changes an answer. Safe to share between threads.</summary>
public sealed class RoadNetwork
{
    private static readonly (long Length, int Roads) Unreachable = (long.MaxValue, 0);

    private readonly string[] ids;
    private readonly Dictionary<string, int> numbers;
    private readonly bool[] isZone;
    private readonly Dictionary<(int From, int To), long> lengths = [];
    private readonly (int Node, long Length)[][] successors;
    private readonly (int Node, long Length)[][] predecessors;
    private readonly ConcurrentDictionary<int, (long Length, int Roads)[]> distancesTo = [];

    /// <summary>Builds the network.</summary>
    /// <param name="roads">Of several roads between the same nodes, the shortest counts.</param>
    /// <param name="zones">Nodes where a route may start or end, but which it may not pass through.</param>
    public RoadNetwork(IEnumerable<Road> roads, IEnumerable<string>? zones = null)
    {
        var all = roads.ToList();
        ids = [.. all.SelectMany(road => new[] { road.From, road.To }).Distinct().Order(StringComparer.Ordinal)];
        numbers = ids.Index().ToDictionary(node => node.Item, node => node.Index);
        isZone = Array.ConvertAll(ids, (zones ?? []).ToHashSet().Contains);
        foreach (var road in all)
        {
            Connect(road.From, road.To, road.Km);
            if (!road.OneWay)
            {
                Connect(road.To, road.From, road.Km);
            }
        }

        var leaving = lengths.OrderBy(arc => arc.Key).ToLookup(arc => arc.Key.From, arc => (arc.Key.To, arc.Value));
        var arriving = lengths.ToLookup(arc => arc.Key.To, arc => (arc.Key.From, arc.Value));
        successors = [.. ids.Select((_, node) => leaving[node].ToArray())];
        predecessors = [.. ids.Select((_, node) => arriving[node].ToArray())];
    }

    /// <summary>Whether some road touches the node.</summary>
    public bool Contains(string node) => numbers.ContainsKey(node);

    /// <summary>Whether one road leads from the first node to the second.</summary>
    public bool CanDrive(string from, string to) =>
        numbers.TryGetValue(from, out var i) && numbers.TryGetValue(to, out var j) && lengths.ContainsKey((i, j));

    /// <summary>The shortest route, or null if there is none. Ties go to the fewest roads, then to the ordinal order of the ids.</summary>
    public IReadOnlyList<string>? ShortestRoute(string origin, string destination)
    {
        if (!numbers.TryGetValue(origin, out var node) || !numbers.TryGetValue(destination, out var end))
        {
            return null;
        }

        var left = distancesTo.GetOrAdd(end, DistancesTo);
        if (left[node] == Unreachable)
        {
            return null;
        }

        Predicate<(int Node, long Length)> isOnShortestRoute = next =>
            left[next.Node] != Unreachable
            && (next.Node == end || !isZone[next.Node])
            && (left[next.Node].Length + next.Length, left[next.Node].Roads + 1) == left[node];
        List<string> route = [origin];
        while (node != end)
        {
            node = Array.Find(successors[node], isOnShortestRoute).Node;
            route.Add(ids[node]);
        }

        return route;
    }

    /// <summary>The length of the shortest route, or null if there is none.</summary>
    public double? ShortestKm(string origin, string destination)
    {
        if (!numbers.TryGetValue(origin, out var node) || !numbers.TryGetValue(destination, out var end))
        {
            return null;
        }

        var left = distancesTo.GetOrAdd(end, DistancesTo)[node];
        return left == Unreachable ? null : Distance.ToKm(left.Length);
    }

    /// <summary>The shortest way out, and the same roads back unless they cannot be driven or another way is shorter. Null without both.</summary>
    public RoundTrip? FindRoundTrip(string origin, string destination)
    {
        if (ShortestRoute(origin, destination) is not { } outward || ShortestRoute(destination, origin) is not { } back)
        {
            return null;
        }

        string[] reversed = [.. outward.Reverse()];
        return Join(outward, IsDrivable(reversed) && Positions(reversed)[^1] == Positions(back)[^1] ? reversed : back);
    }

    /// <summary>Out along the path and back along the same roads, or null if either way cannot be driven.</summary>
    public RoundTrip? FollowPath(IReadOnlyList<string> path)
    {
        ArgumentNullException.ThrowIfNull(path);
        string[] reversed = [.. path.Reverse()];
        return path.Count > 0 && IsDrivable(path) && IsDrivable(reversed) ? Join(path, reversed) : null;
    }

    /// <summary>Along the path and no further, or null if it cannot be driven.</summary>
    public Journey? FollowOneWay(IReadOnlyList<string> path, DrivingRange range)
    {
        ArgumentNullException.ThrowIfNull(path);
        return path.Count > 0 && IsDrivable(path)
            ? new Journey([.. path], Positions(path), range, repeats: false)
            : null;
    }

    private void Connect(string from, string to, double km)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(km);
        var arc = (numbers[from], numbers[to]);
        lengths[arc] = Math.Min(Distance.FromKm(km), lengths.GetValueOrDefault(arc, long.MaxValue));
    }

    private bool IsDrivable(IReadOnlyList<string> route) =>
        route.Zip(route.Skip(1), CanDrive).All(drivable => drivable);

    private RoundTrip Join(IReadOnlyList<string> outward, IReadOnlyList<string> back)
    {
        string[] nodes = [.. outward, .. back.Skip(1)];
        return new RoundTrip(nodes, Positions(nodes));
    }

    private long[] Positions(IReadOnlyList<string> route)
    {
        var positions = new long[route.Count];
        for (var k = 1; k < route.Count; k++)
        {
            positions[k] = positions[k - 1] + lengths[(numbers[route[k - 1]], numbers[route[k]])];
        }

        return positions;
    }

    // Dijkstra runs backwards so that a route can then be walked forwards, taking the first id at each tie.
    private (long Length, int Roads)[] DistancesTo(int end)
    {
        var best = new (long Length, int Roads)[ids.Length];
        Array.Fill(best, Unreachable);
        best[end] = (0, 0);
        var queue = new PriorityQueue<int, (long Length, int Roads)>([(end, best[end])]);
        while (queue.TryDequeue(out var node, out var distance))
        {
            if (distance != best[node] || (node != end && isZone[node]))
            {
                continue;
            }

            foreach (var (previous, length) in predecessors[node])
            {
                var viaNode = (distance.Length + length, distance.Roads + 1);
                if (viaNode.CompareTo(best[previous]) < 0)
                {
                    queue.Enqueue(previous, best[previous] = viaNode);
                }
            }
        }

        return best;
    }
}
