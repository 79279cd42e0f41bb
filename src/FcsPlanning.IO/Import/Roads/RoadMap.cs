using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace FcsPlanning.IO;

/// <summary>A place on a road.</summary>
/// <param name="Road">The road's place in the case.</param>
/// <param name="Share">How far along it, from 0 to 1.</param>
/// <param name="OffKm">How far from it the point lies that was snapped there.</param>
internal sealed record RoadSpot(int Road, double Share, double OffKm = 0);

/// <summary>Finds the nearest place on a case's roads, and splits them at new nodes.</summary>
internal sealed class RoadMap
{
    private const int KmDecimals = 9;

    // The search widens from here, so that most points look at few segments.
    private const double FirstSearchKm = 0.5;
    private const double SearchGrowth = 4;

    // Keeps a degree of longitude from shrinking to nothing at a pole.
    private const double LeastSqueeze = 0.01;

    private readonly PlanningCase planning;
    private readonly double reuseKm;
    private readonly Dictionary<string, Node> nodes;
    private readonly HashSet<string> ids;
    private readonly List<Node> added = [];
    private readonly Coordinate[]?[] lines;
    private readonly double[][] distances;
    private readonly Dictionary<int, List<(double Share, string Node)>> cuts = [];
    private readonly ILookup<(string, string), int> roadsBetween;

    /// <param name="planning">The case.</param>
    /// <param name="reuseKm">How near along the road a node must be to serve in place of a new one.</param>
    public RoadMap(PlanningCase planning, double reuseKm)
    {
        this.planning = planning;
        this.reuseKm = reuseKm;
        nodes = planning.Nodes.DistinctBy(node => node.Id).ToDictionary(node => node.Id);
        ids = [.. nodes.Keys, .. CaseTools.NodesOf(planning.Roads)];
        lines = [.. planning.Roads.Select(road => RoadShapes.LineOf(road, nodes))];
        distances = Array.ConvertAll(lines, line => DistancesAlong(line ?? []));
        roadsBetween = planning.Roads.Index().ToLookup(road => (road.Item.From, road.Item.To), road => road.Index);
    }

    /// <summary>Whether any road has longitudes and latitudes.</summary>
    public bool IsLocated => lines.Any(line => line is not null);

    private STRtree<(int Road, int Segment)> Index => field ??= BuildIndex();

    /// <summary>Null if no allowed road is that near.</summary>
    public RoadSpot? Nearest(Coordinate point, double withinKm, Predicate<Road>? isAllowed = null)
    {
        var squeeze = Math.Max(LeastSqueeze, double.CosPi(point.Y / 180));
        for (var km = Math.Min(FirstSearchKm, withinKm); ; km = Math.Min(SearchGrowth * km, withinKm))
        {
            var box = new Envelope(point);
            box.ExpandBy(2 * km / Globe.KmPerDegree / squeeze, 2 * km / Globe.KmPerDegree);
            var near = Index.Query(box).Where(part => isAllowed?.Invoke(planning.Roads[part.Road]) != false);
            var best = near.Select(part => Project(point, part.Road, part.Segment, squeeze))
                .MinBy(spot => (spot.OffKm, spot.Road));
            if (best?.OffKm <= km || km >= withinKm)
            {
                return best?.OffKm <= km ? best : null;
            }
        }
    }

    /// <summary>A node at the spot: one that is there already, or a new one with this id, or with a number after it.</summary>
    public string NodeAt(RoadSpot spot, string wantedId, string? name = null)
    {
        var road = planning.Roads[spot.Road];
        var (share, nearest) = StopsOn(spot.Road).MinBy(stop => Math.Abs(stop.Share - spot.Share));
        if (Math.Abs(share - spot.Share) * road.Km <= reuseKm)
        {
            return nearest;
        }

        var id = wantedId;
        for (var number = 2; !ids.Add(id); number++)
        {
            id = Invariant($"{wantedId} ({number})");
        }

        added.Add(Locate(spot) with { Id = id, Name = name });
        Cut(spot.Road, spot.Share, id);

        // Two straight lines between the same nodes are the two directions of one road.
        var twins = road.Shape is null && road.From != road.To ? roadsBetween[(road.To, road.From)] : [];
        foreach (var twin in twins.Where(twin => planning.Roads[twin].Shape is null))
        {
            Cut(twin, 1 - spot.Share, id);
        }

        return id;
    }

    /// <summary>The case with its roads split, and the new nodes in its trips' paths.</summary>
    public PlanningCase Apply() =>
        added.Count == 0
            ? planning
            : planning with
            {
                Nodes = [.. planning.Nodes, .. added],
                Roads = [.. planning.Roads.SelectMany((road, k) => cuts.ContainsKey(k) ? PartsOf(k) : [road])],
                Trips =
                [
                    .. planning.Trips.Select(trip =>
                        trip.Path is { Count: > 0 } path ? trip with { Path = Through(path) } : trip
                    ),
                ],
            };

    private static double[] DistancesAlong(Coordinate[] line)
    {
        var distances = new double[line.Length];
        for (var k = 1; k < line.Length; k++)
        {
            distances[k] = distances[k - 1] + Globe.Km(line[k - 1], line[k]);
        }

        return distances;
    }

    private STRtree<(int, int)> BuildIndex()
    {
        var index = new STRtree<(int, int)>();
        foreach (var (road, line) in lines.Index())
        {
            for (var segment = 0; segment + 1 < line?.Length; segment++)
            {
                index.Insert(new Envelope(line[segment], line[segment + 1]), (road, segment));
            }
        }

        return index;
    }

    /// <summary>Around one point, degrees are a plane once longitudes are squeezed.</summary>
    private RoadSpot Project(Coordinate point, int road, int segment, double squeeze)
    {
        var start = lines[road]![segment];
        var end = lines[road]![segment + 1];
        var flat = new LineSegment(squeeze * start.X, start.Y, squeeze * end.X, end.Y);
        var share = flat.Length > 0 ? flat.SegmentFraction(new Coordinate(squeeze * point.X, point.Y)) : 0;
        var along = double.Lerp(distances[road][segment], distances[road][segment + 1], share);
        var whole = distances[road][^1];
        return new RoadSpot(
            road,
            whole > 0 ? along / whole : 0,
            Globe.Km(point, new LineSegment(start, end).PointAlong(share))
        );
    }

    private Node Locate(RoadSpot spot)
    {
        if (lines[spot.Road] is { } line)
        {
            var along = distances[spot.Road];
            var km = spot.Share * along[^1];
            var segment = Math.Clamp(Array.FindLastIndex(along, distance => distance <= km), 0, line.Length - 2);
            var length = along[segment + 1] - along[segment];
            var point = Globe.Rounded(
                new LineSegment(line[segment], line[segment + 1]).PointAlong(
                    length > 0 ? (km - along[segment]) / length : 0
                )
            );
            return new Node("") { Longitude = point.X, Latitude = point.Y };
        }

        var from = nodes.GetValueOrDefault(planning.Roads[spot.Road].From);
        var to = nodes.GetValueOrDefault(planning.Roads[spot.Road].To);
        return new Node("")
        {
            X = from?.X + spot.Share * (to?.X - from?.X),
            Y = from?.Y + spot.Share * (to?.Y - from?.Y),
        };
    }

    private void Cut(int road, double share, string node)
    {
        cuts.TryAdd(road, []);
        cuts[road].Add((share, node));
    }

    /// <summary>Its nodes in order, with its ends.</summary>
    private List<(double Share, string Node)> StopsOn(int road) =>
        [
            (0, planning.Roads[road].From),
            .. cuts.GetValueOrDefault(road, []).OrderBy(cut => cut.Share),
            (1, planning.Roads[road].To),
        ];

    /// <summary>They add up to its length exactly, so no tie between routes changes.</summary>
    private IEnumerable<Road> PartsOf(int index)
    {
        var road = planning.Roads[index];
        var stops = StopsOn(index);
        foreach (var (start, end) in stops.Zip(stops.Skip(1)))
        {
            var km = Math.Round(
                Math.Round(end.Share * road.Km, KmDecimals) - Math.Round(start.Share * road.Km, KmDecimals),
                KmDecimals
            );
            var shape = (lines[index] is null ? [] : road.Shape ?? [])
                .Where((_, k) => IsBetween(distances[index][k + 1] / distances[index][^1]))
                .ToList();
            yield return road with
            {
                From = start.Node,
                To = end.Node,
                Km = km,
                Shape = shape.Count > 0 ? shape : null,
            };

            bool IsBetween(double share) => share > start.Share && share < end.Share;
        }
    }

    private List<string> Through(IReadOnlyList<string> path)
    {
        List<string> through = [path[0]];
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            var ways = roadsBetween[(from, to)]
                .Concat(roadsBetween[(to, from)].Where(road => !planning.Roads[road].OneWay));
            var stops = ways.OrderBy(road => planning.Roads[road].Km)
                .Take(1)
                .SelectMany(StopsOn)
                .Select(stop => stop.Node)
                .ToList();
            var inOrder = stops.FirstOrDefault() == from ? stops : stops.AsEnumerable().Reverse();
            through.AddRange(inOrder.Skip(1).DefaultIfEmpty(to));
        }

        return through;
    }
}
