namespace FcsPlanning.Modeling;

/// <summary>A trip that charges on the road. Sites are places in <see cref="Traffic.Sites"/>.</summary>
/// <param name="Trip">The trip.</param>
/// <param name="CoverSets">Its cover sets; one empty set if no plan can serve it.</param>
/// <param name="SitesOnRoute">The sites on its route, in the order in which it first passes them.</param>
public sealed record RoutedTrip(
    Trip Trip,
    ImmutableArray<ImmutableArray<int>> CoverSets,
    ImmutableArray<int> SitesOnRoute
);

/// <summary>Trips that stop by the same rule at the same hours, and so share their variables.</summary>
public sealed class Flow
{
    internal Flow(Trip first, ITripStops stops, ImmutableArray<int> trips)
    {
        Name = first.Id;
        Profile = first.Profile;
        Stops = stops;
        Sites = stops.Sites;
        Trips = trips;
        FreeChoice = stops.IsFreeChoice ? new FreeChoice(stops) : null;
    }

    /// <summary>The profile of each day that spreads it over the hours.</summary>
    public string Profile { get; }

    /// <summary>Its trips, as places in <see cref="Traffic.Trips"/>.</summary>
    public ImmutableArray<int> Trips { get; }

    internal string Name { get; }

    internal ITripStops Stops { get; }

    internal ImmutableArray<int> Sites { get; }

    internal FreeChoice? FreeChoice { get; }
}

/// <summary>The trips on their routes, in an order that does not depend on how the case was written. Immutable.</summary>
public sealed class Traffic
{
    private readonly Lazy<ImmutableArray<CoverRuns?>> runs;

    private Traffic(
        IReadOnlyList<Site> sites,
        IReadOnlyList<RoutedTrip> trips,
        IReadOnlyList<Flow> flows,
        int tripsWithoutCharging
    )
    {
        Sites = sites;
        Index = new SiteIndex(sites.Select(site => site.Node));
        Trips = trips;
        Flows = flows;
        TripsWithoutCharging = tripsWithoutCharging;
        runs = new(() => [.. flows.Select(RunsOf)]);
    }

    /// <summary>The sites, in the ordinal order of their nodes.</summary>
    public IReadOnlyList<Site> Sites { get; }

    /// <summary>The trips that charge on the road.</summary>
    public IReadOnlyList<RoutedTrip> Trips { get; }

    /// <summary>The same, grouped.</summary>
    public IReadOnlyList<Flow> Flows { get; }

    /// <summary>By flow, its cover sets along its route; null unless its charging rule offers <see cref="ITripStops.IsFreeChoice"/>.</summary>
    public ImmutableArray<CoverRuns?> Runs => runs.Value;

    internal SiteIndex Index { get; }

    internal int TripsWithoutCharging { get; }

    /// <summary>Routes every trip. One that has no route, or must be served and cannot be, is a fault and is left out.</summary>
    internal static Traffic Route(
        PlanningCase planning,
        IChargingRule rule,
        FaultList faults,
        CancellationToken cancellationToken
    )
    {
        var router = new TripRouter(planning, rule, faults);
        List<RoutedTrip> trips = [];
        List<ITripStops> stops = [];
        var tripsWithoutCharging = 0;
        foreach (var trip in planning.Trips.OrderBy(trip => trip.Id, StringComparer.Ordinal))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (router.Route(trip) is not var (routed, ownStops))
            {
                continue;
            }

            if (routed.CoverSets.IsEmpty)
            {
                tripsWithoutCharging++;
                continue;
            }

            trips.Add(routed);
            stops.Add(ownStops);
        }

        var flows = Enumerable
            .Range(0, trips.Count)
            .GroupBy(q => (CoverSets.KeyOf(trips[q].CoverSets), stops[q].Key, trips[q].Trip.Profile))
            .Select(alike => new Flow(trips[alike.First()].Trip, stops[alike.First()], [.. alike]))
            .ToList();
        flows.ForEach(router.CheckSitesOf);
        return new Traffic(router.Sites, trips.AsReadOnly(), flows.AsReadOnly(), tripsWithoutCharging);
    }

    private CoverRuns? RunsOf(Flow flow)
    {
        var (_, coverSets, sitesOnRoute) = Trips[flow.Trips[0]];
        var staysOnRoute = flow.Sites.All(sitesOnRoute.Contains);
        return flow.FreeChoice is not null && staysOnRoute ? CoverRuns.Of(coverSets, sitesOnRoute) : null;
    }
}
