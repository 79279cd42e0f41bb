namespace FcsPlanning.Modeling;

/// <summary>Finds each trip's journey, or says why it has none.</summary>
internal sealed class TripRouter
{
    private readonly PlanningCase planning;
    private readonly FaultList faults;
    private readonly RoadNetwork roads;
    private readonly Dictionary<string, int> numbers;
    private readonly HashSet<string> availableAtFirst;

    public TripRouter(PlanningCase planning, FaultList faults)
    {
        this.planning = planning;
        this.faults = faults;
        roads = new RoadNetwork(planning.Roads, planning.Nodes.Where(node => node.IsZone).Select(node => node.Id));
        Sites = [.. planning.Sites.DistinctBy(site => site.Node).OrderBy(site => site.Node, StringComparer.Ordinal)];
        numbers = Sites.Index().ToDictionary(site => site.Item.Node, site => site.Index);
        SiteNodes = [.. numbers.Keys];
        availableAtFirst = [.. Sites.Where(site => site.MayStand(1, planning.Station)).Select(site => site.Node)];
        faults.Unique("site", planning.Sites.Select(site => site.Node), "Keep one site per node.");
        foreach (var node in SiteNodes.Where(node => !roads.Contains(node)))
        {
            faults.Add($"site '{node}'", $"No road touches node '{node}'. Add a road, or correct the id.");
        }
    }

    public Site[] Sites { get; }

    public HashSet<string> SiteNodes { get; }

    /// <summary>A node's place in <see cref="Sites"/>, or −1.</summary>
    public int SiteAt(string node) => numbers.GetValueOrDefault(node, -1);

    /// <summary>Null after a fault.</summary>
    public Journey? JourneyOf(Trip trip)
    {
        if (WhyUnroutable(trip) is { } reason)
        {
            faults.Add($"trip '{trip.Id}'", reason);
            return null;
        }

        if (Find(trip) is not { } journey)
        {
            faults.Add($"trip '{trip.Id}'", WhyNoRoute(trip));
            return null;
        }

        if (planning.Prices.LostPerTrip is null && WhyOutOfRange(journey) is { } stretch)
        {
            faults.Add($"trip '{trip.Id}'", stretch);
            return null;
        }

        return journey;
    }

    private Journey? Find(Trip trip)
    {
        var vehicle = planning.Vehicle;
        if (trip.OneWay)
        {
            var path = trip.Path ?? roads.ShortestRoute(trip.Origin, trip.Destination);
            return path is null ? null : roads.FollowOneWay(path, vehicle.Range);
        }

        var roundTrip = trip.Path is null
            ? roads.FindRoundTrip(trip.Origin, trip.Destination)
            : roads.FollowPath(trip.Path);
        return roundTrip?.DrivenWith(
            vehicle.StartsFull ? vehicle.Range : DrivingRange.FromFull(vehicle.UsableRangeKm),
            repeats: !vehicle.StartsFull
        );
    }

    private string? WhyUnroutable(Trip trip)
    {
        if (!roads.Contains(trip.Origin) || !roads.Contains(trip.Destination))
        {
            var unknown = roads.Contains(trip.Origin) ? trip.Destination : trip.Origin;
            return $"It has no route: no road touches node '{unknown}'. Add a road, or correct the id.";
        }

        if (trip.Origin == trip.Destination && trip.Path is not { Count: > 1 })
        {
            return "It starts where it ends. Remove it, or give it a path.";
        }

        if (trip.Path is { } path && (path.Count == 0 || path[0] != trip.Origin || path[^1] != trip.Destination))
        {
            return $"Its path must start at '{trip.Origin}' and end at '{trip.Destination}'. Correct it, or leave it out for the shortest route.";
        }

        return null;
    }

    private string WhyNoRoute(Trip trip)
    {
        if (trip.Path is { } path)
        {
            var (from, to) = path.Zip(path.Skip(1))
                .Concat(path.Skip(1).Zip(path))
                .First(arc => !roads.CanDrive(arc.First, arc.Second));
            var legs = trip.OneWay ? "" : " on the way out or back";
            return $"No road leads from '{from}' to '{to}', which its path needs{legs}. Add the road, or leave the path out for the shortest route.";
        }

        var failsOutward = roads.ShortestRoute(trip.Origin, trip.Destination) is null;
        var (start, end) = failsOutward ? (trip.Origin, trip.Destination) : (trip.Destination, trip.Origin);
        return $"It has no route from '{start}' to '{end}'. Add the missing road, check one-way roads, or remove the trip.";
    }

    private string? WhyOutOfRange(Journey journey)
    {
        if (journey.WorstGap(availableAtFirst) is not var (gap, rangeKm))
        {
            return null;
        }

        var which = journey.WorstGap(SiteNodes) is null ? " that is available in period 1" : "";
        if (gap.Km <= rangeKm)
        {
            return $"It passes no site{which}, and vehicles do not start full. Add a site on its route, or remove the trip.";
        }

        var stretch = gap.From == gap.To ? $"from '{gap.From}' and back to it" : $"from '{gap.From}' to '{gap.To}'";
        var isShortened = Distance.FromKm(rangeKm) < journey.Range;
        var range = isShortened
            ? "the range that vehicle.startCharge and vehicle.endCharge leave for it"
            : "the usable range";
        return Invariant(
                $"The stretch {stretch} is {gap.Km:0.###} km with no site on it{which}, and {range} is {rangeKm:0.###} km. "
            ) + "Add a site on it, raise vehicle.rangeKm, give prices.lostPerTrip, or remove the trip.";
    }
}
