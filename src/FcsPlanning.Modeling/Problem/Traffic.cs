namespace FcsPlanning.Modeling;

/// <summary>A trip that charges on the road. Sites are places in <see cref="Traffic.Sites"/>.</summary>
/// <param name="Trip">The trip.</param>
/// <param name="CoverSets">Its cover sets; one empty set if no plan can serve it.</param>
/// <param name="SitesOnRoute">The sites on its route, in the order in which it first passes them.</param>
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
    /// <summary>By flow, its cover sets along its route; null for a flow whose stops refill only what was used.</summary>
    public CoverRuns?[] Runs =>
        field ??= [
            .. Flows.Select(flow =>
                flow.Rule is CoverRule
                    ? CoverRuns.Of(Trips[flow.Trips[0]].CoverSets, Trips[flow.Trips[0]].SitesOnRoute)
                    : null
            ),
        ];

    /// <summary>Routes every trip. One that has no route, or must be served and cannot be, is a fault and is left out.</summary>
    public static Traffic Route(PlanningCase planning, FaultList faults, CancellationToken cancellationToken)
    {
        var router = new TripRouter(planning, faults);
        List<(RoutedTrip Trip, Journey Journey)> routed = [];
        var tripsWithoutCharging = 0;
        foreach (var trip in planning.Trips.OrderBy(trip => trip.Id, StringComparer.Ordinal))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (router.JourneyOf(trip) is not { } journey)
            {
                continue;
            }

            var sets = journey.CoverSets(router.SiteAt);
            if (sets.Length == 0)
            {
                tripsWithoutCharging++;
                continue;
            }

            routed.Add(
                (
                    new RoutedTrip(
                        trip,
                        sets,
                        [.. journey.Nodes.Select(router.SiteAt).Where(site => site >= 0).Distinct()]
                    ),
                    journey
                )
            );
        }

        var flows = planning.Vehicle.SeparateStops
            ? HopFlows(routed, router, planning.Vehicle)
            : CoverFlows(routed.ConvertAll(one => one.Trip), router.Sites);
        return new Traffic(router.Sites, routed.ConvertAll(one => one.Trip), [.. flows], tripsWithoutCharging);
    }

    private static IEnumerable<Flow> CoverFlows(List<RoutedTrip> trips, Site[] allSites) =>
        Enumerable
            .Range(0, trips.Count)
            .GroupBy(q => (Coverage.KeyOf(trips[q].CoverSets), trips[q].Trip.Profile))
            .Select(alike =>
            {
                var (trip, sets, _) = trips[alike.First()];
                int[] sites = [.. sets.SelectMany(set => set).Distinct().Order()];
                var rule = new CoverRule(
                    Array.ConvertAll(sites, site => allSites[site].Node),
                    Array.ConvertAll(sets, set => Array.ConvertAll(set, site => Array.BinarySearch(sites, site)))
                );
                return new Flow(trip.Id, rule, trip.Profile, sites, [.. alike]);
            });

    private static IEnumerable<Flow> HopFlows(
        List<(RoutedTrip Trip, Journey Journey)> routed,
        TripRouter router,
        Vehicle vehicle
    )
    {
        var rules = routed.ConvertAll(one => new HopRule(one.Journey, router.SiteNodes, vehicle.RangeKm));
        return Enumerable
            .Range(0, routed.Count)
            .GroupBy(q => (rules[q].Key, routed[q].Trip.Trip.Profile))
            .Select(alike =>
            {
                var rule = rules[alike.First()];
                return new Flow(
                    routed[alike.First()].Trip.Trip.Id,
                    rule,
                    alike.Key.Profile,
                    [.. rule.Sites.Select(router.SiteAt)],
                    [.. alike]
                );
            });
    }
}
