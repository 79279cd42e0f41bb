namespace FcsPlanning.Benders;

/// <summary>How few stations a route can have in a plan that is not much dearer than a certificate's bound. Immutable.</summary>
internal sealed class FewestStations
{
    private readonly Siting siting;
    private readonly FlowTable flows;
    private readonly int[][] routes;

    // By route: each cover set that lies on it, by its first and last place there, in the order of the last.
    private readonly (int First, int Last, int[] Flows)[][] setsOnRoute;

    public FewestStations(PlanningProblem problem, FlowTable flows, int[][] routes)
    {
        siting = problem.Siting;
        this.flows = flows;
        this.routes = routes;
        var traffic = problem.Traffic;
        var sets = traffic
            .Flows.SelectMany(
                (flow, f) =>
                    traffic
                        .Trips[flow.Trips[0]]
                        .CoverSets.Where(set => set.Length > 0)
                        .Select(set => (Sites: set, Flow: f))
            )
            .GroupBy(cover => CoverSets.KeyOf([cover.Sites]))
            .Select(alike => (alike.First().Sites, Flows: alike.Select(cover => cover.Flow).ToArray()))
            .ToLookup(set => set.Sites[0]);
        var placeOf = new int[siting.Pools];
        Array.Fill(placeOf, -1);
        Func<int, bool> isOnRoute = site => placeOf[site] >= 0;
        setsOnRoute = Array.ConvertAll(routes, route =>
        {
            for (var place = 0; place < route.Length; place++)
            {
                placeOf[route[place]] = place;
            }

            (int, int Last, int[])[] inside =
            [
                .. route
                    .SelectMany(site => sets[site])
                    .Where(set => set.Sites.All(isOnRoute))
                    .Select(set =>
                        (set.Sites.Min(site => placeOf[site]), set.Sites.Max(site => placeOf[site]), set.Flows)
                    ),
            ];
            Array.ForEach(route, site => placeOf[site] = -1);
            return inside.OrderBy(set => set.Last).ToArray();
        });
    }

    /// <summary>
    /// By route, its fewest stations in a period. The route is cut into stretches, each so long that without a station it
    /// would lose trips that cost more than the allowance, or that the least coverage cannot spare.
    /// </summary>
    /// <param name="period">The period.</param>
    /// <param name="lossPremiums">By flow, how much dearer than the bound a plan is that cannot drive it up to that period.</param>
    /// <param name="allowance">How much dearer than the bound the plan may be.</param>
    public int[] In(int period, double[] lossPremiums, double allowance)
    {
        var spareCoverage = 1 - siting.Coverage.Least(period) + Coverage.Tolerance;
        var countedIn = new int[flows.Count];
        var stretch = 0;
        return
        [
            .. routes.Select(
                (route, r) => Math.Max(Stretches(setsOnRoute[r]), route.Count(site => siting.MustStand(site, period)))
            ),
        ];

        int Stretches((int First, int Last, int[] Flows)[] sets)
        {
            var count = 0;
            var start = 0;
            var premium = 0.0;
            var share = 0.0;
            stretch++;
            foreach (var (first, last, losers) in sets)
            {
                if (first < start)
                {
                    continue;
                }

                foreach (var flow in losers.Where(flow => countedIn[flow] != stretch))
                {
                    premium += lossPremiums[flow];
                    share += flows.Share[flow];
                    countedIn[flow] = stretch;
                }

                if (siting.Coverage.IsComplete || premium > allowance || share > spareCoverage)
                {
                    count = count + 1;
                    start = last + 1;
                    premium = 0;
                    share = 0;
                    stretch++;
                }
            }

            return count;
        }
    }
}
