namespace FcsPlanning.Modeling;

/// <summary>A trip that charges on the road. Sites are places in <see cref="Traffic.Sites"/>.</summary>
internal sealed record RoutedTrip(Trip Trip, int[][] CoverSets, int[] SitesOnRoute);

/// <summary>Trips that stop by the same rule at the same hours, and so share their variables.</summary>
internal sealed record Flow(string Name, IChargingRule Rule, string Profile, int[] Sites, int[] Trips);

/// <summary>The trips on their routes, in an order that does not depend on how the case was written.</summary>
internal sealed record Traffic(
    IReadOnlyList<Site> Sites,
    IReadOnlyList<RoutedTrip> Trips,
    IReadOnlyList<Flow> Flows,
    int TripsWithoutCharging
)
{
    /// <summary>Routes every trip. One that cannot be served is a fault, and is left out.</summary>
    public static Traffic Route(PlanningCase planning, FaultList faults, CancellationToken cancellationToken)
    {
        var (vehicle, roads) = (
            planning.Vehicle,
            new RoadNetwork(planning.Roads, planning.Nodes.Where(node => node.IsZone).Select(node => node.Id))
        );
        Site[] sites =
        [
            .. planning.Sites.DistinctBy(site => site.Node).OrderBy(site => site.Node, StringComparer.Ordinal),
        ];
        var numbers = sites.Index().ToDictionary(site => site.Item.Node, site => site.Index);
        var (all, atFirst) = (
            numbers.Keys.ToHashSet(),
            sites.Where(site => site.MayStand(1)).Select(site => site.Node).ToHashSet()
        );
        faults.Unique("site", planning.Sites.Select(site => site.Node), "Keep one site per node.");
        faults.AddRange(
            all.Where(node => !roads.Contains(node))
                .Select(node => new Fault(
                    $"site '{node}'",
                    $"No road touches node '{node}'. Add a road, or correct the id."
                ))
        );

        var (routed, rules, idle) = (new List<RoutedTrip>(), new List<IChargingRule>(), 0);
        foreach (var trip in planning.Trips.OrderBy(trip => trip.Id, StringComparer.Ordinal))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (
                FindRoute(trip, roads, faults) is not { } route
                || !IsInRange(trip, route, vehicle, all, atFirst, faults)
            )
            {
                continue;
            }

            var sets = CoverSets.Of(route, all, vehicle.UsableRangeKm, vehicle.StartsFull);
            if (sets.Count == 0)
            {
                idle++;
                continue;
            }

            routed.Add(
                new RoutedTrip(
                    trip,
                    [.. sets.Select(Number)],
                    Number(route.Nodes.Where(all.Contains).Distinct().Order(StringComparer.Ordinal))
                )
            );
            rules.Add(
                vehicle.SeparateStops
                    ? new HopRule(route, all, vehicle.UsableRangeKm, vehicle.RangeKm, vehicle.StartsFull)
                    : new CoverRule(sets)
            );
        }

        var flows = Enumerable
            .Range(0, routed.Count)
            .GroupBy(q => (rules[q].Key, routed[q].Trip.Profile))
            .Select(group => new Flow(
                routed[group.First()].Trip.Id,
                rules[group.First()],
                group.Key.Profile,
                Number(rules[group.First()].Sites),
                [.. group]
            ));
        return new Traffic(sites, routed, [.. flows], idle);

        int[] Number(IEnumerable<string> nodes) => [.. nodes.Select(node => numbers[node])];
    }

    private static RoundTrip? FindRoute(Trip trip, RoadNetwork roads, FaultList faults)
    {
        var item = $"trip '{trip.Id}'";
        if (new[] { trip.Origin, trip.Destination }.FirstOrDefault(node => !roads.Contains(node)) is { } unknown)
        {
            faults.Add(item, $"It has no route: no road touches node '{unknown}'. Add a road, or correct the id.");
        }
        else if (trip.Origin == trip.Destination && trip.Path is not { Count: > 1 })
        {
            faults.Add(item, "It starts where it ends. Remove it, or give it a path.");
        }
        else if (trip.Path is not { } path)
        {
            if (roads.FindRoundTrip(trip.Origin, trip.Destination) is { } shortest)
            {
                return shortest;
            }

            var (from, to) = roads.ShortestRoute(trip.Origin, trip.Destination) is null
                ? (trip.Origin, trip.Destination)
                : (trip.Destination, trip.Origin);
            faults.Add(
                item,
                $"It has no route from '{from}' to '{to}'. Add the missing road, check one-way roads, or remove the trip."
            );
        }
        else if (path.Count == 0 || path[0] != trip.Origin || path[^1] != trip.Destination)
        {
            faults.Add(
                item,
                $"Its path must start at '{trip.Origin}' and end at '{trip.Destination}'. Correct it, or leave it out for the shortest route."
            );
        }
        else if (roads.FollowPath(path) is { } given)
        {
            return given;
        }
        else
        {
            var (from, to) = path.Zip(path.Skip(1))
                .Concat(path.Skip(1).Zip(path))
                .First(arc => !roads.CanDrive(arc.First, arc.Second));
            faults.Add(
                item,
                $"No road leads from '{from}' to '{to}', which its path needs on the way out or back. Add the road, or leave the path out for the shortest route."
            );
        }

        return null;
    }

    private static bool IsInRange(
        Trip trip,
        RoundTrip route,
        Vehicle vehicle,
        HashSet<string> all,
        HashSet<string> atFirst,
        FaultList faults
    )
    {
        var range = vehicle.UsableRangeKm;
        if (CoverSets.LongestGap(route, atFirst, range, vehicle.StartsFull) is not { } gap)
        {
            return true;
        }

        var which = CoverSets.LongestGap(route, all, range, vehicle.StartsFull) is null
            ? " that is available in period 1"
            : "";
        var stretch = gap.From == gap.To ? $"from '{gap.From}' and back to it" : $"from '{gap.From}' to '{gap.To}'";
        faults.Add(
            $"trip '{trip.Id}'",
            gap.Km > range
                ? Invariant(
                    $"The stretch {stretch} is {gap.Km:0.###} km with no site on it{which}, and the usable range is {range:0.###} km. Add a site on it, raise vehicle.rangeKm, or remove the trip."
                )
                : $"It passes no site{which}, and vehicles do not start full. Add a site on its route, or remove the trip."
        );
        return false;
    }
}
