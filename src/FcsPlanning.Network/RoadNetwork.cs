using System.Collections.Concurrent;

namespace FcsPlanning.Network;

/// <summary>Finds routes. The order of the roads never changes an answer. Safe to share between threads.</summary>
public sealed class RoadNetwork
{
    private static readonly (long Length, int Roads) Unreachable = RoadGraph.Unreachable;

    private readonly string[] ids;
    private readonly Dictionary<string, int> numbers;
    private readonly RoadGraph graph;
    private readonly Dictionary<(int From, int To), long> lengths = [];

    private readonly ConcurrentDictionary<int, (long Length, int Roads)[]> distancesTo = [];

    /// <summary>Builds the network.</summary>
    /// <param name="roads">Of several roads between the same nodes, the shortest counts.</param>
    /// <param name="zones">Nodes where a route may start or end, but which it may not pass through.</param>
    public RoadNetwork(IEnumerable<Road> roads, IEnumerable<string>? zones = null)
    {
        var all = roads.ToList();
        ids = [.. all.SelectMany(road => new[] { road.From, road.To }).Distinct().Order(StringComparer.Ordinal)];
        numbers = ids.Index().ToDictionary(node => node.Item, node => node.Index);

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
        graph = new RoadGraph(
            Successors: [.. ids.Select((_, node) => leaving[node].ToArray())],
            Predecessors: [.. ids.Select((_, node) => arriving[node].ToArray())],
            IsZone: Array.ConvertAll(ids, (zones ?? []).ToHashSet().Contains)
        );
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
            && (next.Node == end || !graph.IsZone[next.Node])
            && (left[next.Node].Length + next.Length, left[next.Node].Roads + 1) == left[node];
        List<string> route = [origin];
        while (node != end)
        {
            node = Array.Find(graph.Successors[node], isOnShortestRoute).Node;
            route.Add(ids[node]);
        }

        return route;
    }

    /// <summary>The loopless routes in the order of <see cref="ShortestRoute"/>, which gives the first. Each is found when it is asked for.</summary>
    /// <param name="origin">Where they start.</param>
    /// <param name="destination">Where they end.</param>
    /// <param name="detour">The share by which they may be longer than the shortest.</param>
    public IEnumerable<IReadOnlyList<string>> ShortestRoutes(string origin, string destination, double detour)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(detour);
        if (ShortestKm(origin, destination) is not { } shortestKm)
        {
            return [];
        }

        var end = numbers[destination];
        var ranking = new RouteRanking(graph, end, distancesTo[end], Distance.FromKm((1 + detour) * shortestKm));
        return ranking.From(numbers[origin]).Select(route => Array.ConvertAll(route, node => ids[node]));
    }

    /// <summary>
    /// Cuts roads into stretches by the sites that lie within a distance of their points. Distances follow the direction of travel:
    /// a site counts if a vehicle at the point can drive to it within that distance, or can have come from it.
    /// </summary>
    /// <param name="roads">Some of the network's roads.</param>
    /// <param name="sites">The sites; one that no road touches reaches nothing.</param>
    /// <param name="radiusKm">The distance.</param>
    public IReadOnlyList<Stretch> Stretches(IEnumerable<Road> roads, SiteIndex sites, double radiusKm)
    {
        ArgumentNullException.ThrowIfNull(roads);
        ArgumentNullException.ThrowIfNull(sites);
        var radius = Distance.FromKm(radiusKm);
        var behind = SitesByNode(graph.Successors);
        var ahead = SitesByNode(graph.Predecessors);
        return [.. roads.SelectMany(road => Cut(road, numbers[road.From], numbers[road.To]))];

        List<Stretch> Cut(Road road, int from, int to) =>
            road.OneWay
                ? Stretch.Of(road, behind[from], ahead[to])
                : Stretch.Of(road, behind[from].Concat(ahead[from]), behind[to].Concat(ahead[to]));

        ILookup<int, (int Site, long Reach)> SitesByNode((int Node, long Length)[][] arcs)
        {
            var reached =
                from site in sites.Nodes.Index()
                where Contains(site.Item)
                from node in graph.Within(numbers[site.Item], radius, arcs)
                select (Node: node.Key, Site: site.Index, Reach: radius - node.Value);
            return reached.ToLookup(one => one.Node, one => (one.Site, one.Reach));
        }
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
            if (distance != best[node] || (node != end && graph.IsZone[node]))
            {
                continue;
            }

            foreach (var (previous, length) in graph.Predecessors[node])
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
