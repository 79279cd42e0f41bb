namespace FcsPlanning.IO;

/// <summary>The small steps between raw data and a case.</summary>
public static class CaseTools
{
    /// <summary>The district of trips whose file names none.</summary>
    public const string DefaultDistrict = "all";

    /// <summary>Gives each site with an empty bus id the bus that is nearest in a straight line.</summary>
    /// <param name="sites">The sites.</param>
    /// <param name="nodes">The road nodes, with their coordinates.</param>
    /// <param name="buses">Each bus's id and coordinates, of the same kind.</param>
    /// <exception cref="InputException">A site's node has no coordinates of the buses' kind.</exception>
    public static IReadOnlyList<Site> TieToNearestBus(
        IEnumerable<Site> sites,
        IEnumerable<Node> nodes,
        IReadOnlyList<Node> buses
    )
    {
        ArgumentNullException.ThrowIfNull(buses);
        var places = nodes.ToLookup(node => node.Id);
        return [.. sites.Select(site => site.HasBus ? site : site with { Bus = NearestBus(site) })];

        string NearestBus(Site site)
        {
            var place = places[site.Node].FirstOrDefault()
                ?? throw new InputException(
                    $"site '{site.Node}'",
                    "It is not among the nodes with coordinates. Check its spelling, add it to the nodes, or give the site its bus."
                );
            var comparable = buses.Where(bus => Apart(place, bus) is not null);
            return comparable
                .OrderBy(bus => Apart(place, bus))
                .ThenBy(bus => bus.Id, StringComparer.Ordinal)
                .FirstOrDefault()
                ?.Id
                ?? throw new InputException(
                    $"site '{site.Node}'",
                    "Its node and the buses have no coordinates of the same kind. Add them, or give the site its bus."
                );
        }
    }

    /// <summary>Puts each trip in the district of its origin. One whose origin is not listed keeps its own.</summary>
    public static IReadOnlyList<Trip> AssignDistricts(
        IEnumerable<Trip> trips,
        IReadOnlyDictionary<string, string> districtOfNode
    ) =>
        [
            .. trips.Select(trip =>
                trip with
                {
                    District = districtOfNode.GetValueOrDefault(trip.Origin, trip.District),
                }
            ),
        ];

    /// <summary>Shares the origins out among districts with about equal traffic, the busiest origins first.</summary>
    public static IReadOnlyDictionary<string, string> DistrictsByTraffic(
        IEnumerable<Trip> trips,
        IReadOnlyList<string> districts
    )
    {
        ArgumentNullException.ThrowIfNull(districts);
        ArgumentOutOfRangeException.ThrowIfZero(districts.Count);
        var origins = trips
            .AggregateBy(trip => trip.Origin, 0.0, (sum, trip) => sum + trip.VehiclesPerDay)
            .OrderByDescending(origin => origin.Value)
            .ThenBy(origin => origin.Key, StringComparer.Ordinal)
            .ToList();
        var total = Math.Max(double.Epsilon, origins.Sum(origin => origin.Value));
        var before = 0.0;
        var result = new Dictionary<string, string>();
        foreach (var (origin, vehicles) in origins)
        {
            result[origin] = districts[Math.Min(districts.Count - 1, (int)(districts.Count * before / total))];
            before += vehicles;
        }

        return result;
    }

    /// <summary>The busiest trips, and the share of all vehicles that the others carry.</summary>
    public static (IReadOnlyList<Trip> Trips, double ShareLeftOut) KeepBusiest(IReadOnlyList<Trip> trips, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        var ranked = trips
            .OrderByDescending(trip => trip.VehiclesPerDay)
            .ThenBy(trip => trip.Id, StringComparer.Ordinal)
            .ToList();
        return ([.. ranked.Take(count)], ShareOf(ranked.Skip(count), trips));
    }

    /// <summary>The trips that a vehicle cannot drive on the charge that it starts with. A trip with no route is among them.</summary>
    public static IReadOnlyList<Trip> NeedingCharge(PlanningCase planning, IEnumerable<Trip> trips)
    {
        ArgumentNullException.ThrowIfNull(planning);
        var roads = planning.BuildRoadNetwork();
        return
        [
            .. trips.Where(trip =>
                trip.JourneyOn(roads, planning.VehicleOf(trip.Vehicle)) is not { Repeats: false, NeedsCharge: false }
            ),
        ];
    }

    internal static double ShareOf(IEnumerable<Trip> some, IEnumerable<Trip> all) =>
        some.Sum(trip => trip.VehiclesPerDay) / Math.Max(double.Epsilon, all.Sum(trip => trip.VehiclesPerDay));

    /// <summary>Two one-way roads of the same length in opposite directions become one road.</summary>
    internal static List<Road> JoinDirections(IEnumerable<Road> roads)
    {
        var distinct = roads.DistinctBy(Shapeless).ToList();
        var all = distinct.Select(Shapeless).ToHashSet();
        HashSet<Road> joined = [];
        List<Road> kept = [];
        foreach (var road in distinct.Where(road => !joined.Contains(Shapeless(road))))
        {
            var back = Shapeless(road) with { From = road.To, To = road.From };
            var hasTwin = all.Contains(back) && joined.Add(back);
            kept.Add(hasTwin ? road with { OneWay = false } : road);
        }

        return kept;

        static Road Shapeless(Road road) => road with { Shape = null };
    }

    /// <summary>The nodes that roads touch, in the order in which they first come.</summary>
    internal static IEnumerable<string> NodesOf(IEnumerable<Road> roads) =>
        roads.SelectMany(road => new[] { road.From, road.To }).Distinct();

    /// <summary>In km between places in degrees, and else in the unit of x and y.</summary>
    internal static double? Apart(Node one, Node other)
    {
        if (Globe.PlaceOf(one) is { } here && Globe.PlaceOf(other) is { } there)
        {
            return Globe.Km(here, there);
        }

        return (other.X - one.X, other.Y - one.Y) is ({ } east, { } north) ? double.Hypot(east, north) : null;
    }
}
