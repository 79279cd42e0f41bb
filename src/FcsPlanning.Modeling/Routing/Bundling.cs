namespace FcsPlanning.Modeling;

/// <summary>Reduces a period of a whole plan to its open sites, and to the flows that still differ among those.</summary>
internal static class Bundling
{
    /// <returns>The day's LP, which spells out the flows that no shortest path can route, and the bundles of all others.</returns>
    public static (DayLayout Layout, Bundle[] Bundles) Of(PlanningProblem problem, int period, double[] point)
    {
        var traffic = problem.Traffic;
        bool[] isOpen = [.. problem.FirstStage.Stations.Select(station => station.Open.AmountAt(point, period) > 0.5)];

        // A user's component may put something at a site that has no station.
        var hasComponents = problem.Formulation.Operations.Count > 0;
        int[] sites = [.. Enumerable.Range(0, isOpen.Length).Where(site => isOpen[site] || hasComponents)];
        var siting = problem.Siting;
        int[] renumbered =
        [
            .. problem.FirstStage.Pools.Select(
                (stocks, pool) =>
                    stocks.Open.AmountAt(point, period) > 0.5
                        ? siting.ClassOf(pool) * sites.Length + Array.BinarySearch(sites, siting.SiteOf(pool))
                        : -1
            ),
        ];
        var runs = traffic.Runs.Select(all => all is { IsExact: true } ? all.Among(renumbered) : null).ToArray();
        var flows = Enumerable.Range(0, runs.Length).ToLookup(f => runs[f]?.Sites.Length <= Bundle.MostSites);
        Bundle[] bundles =
        [
            .. flows[true]
                .GroupBy(f => (runs[f]!.Key, traffic.Flows[f].Profile))
                .Select(alike => new Bundle(runs[alike.First()]!, alike.Key.Profile, [.. alike])),
        ];
        return (problem.Recourse.LayoutOf(sites, [.. flows[false]], isRouted: true), bundles);
    }
}
