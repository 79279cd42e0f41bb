namespace FcsPlanning.Benders;

/// <summary>Looks for plans in rounds: anneal the siting, size each station for it, and have the plan priced.</summary>
internal sealed class PlanSearch
{
    // Beyond so many flows, the siting is annealed on a sample, and only finished on all of them.
    private const int MostFlowsToAnneal = 2500;

    // In idle stations. Hot enough to move any station, and cold enough to move none for the worse.
    private const double Hottest = 0.3;
    private const double Coldest = 0.01;
    private const int FittingEffort = 30_000_000;

    private readonly SolveContext context;
    private readonly PlanningProblem problem;
    private readonly FlowTable flows;
    private readonly double[] capitalCharges;
    private (PeriodCosts[] Costs, Tariff[] Tariffs)? basis;
    private int[] opensIn;

    public PlanSearch(SolveContext context, FlowTable flows)
    {
        this.context = context;
        problem = context.Problem;
        this.flows = flows;
        capitalCharges = new double[problem.Periods];
        opensIn = FirstSiting();
    }

    /// <summary>The schedule that the next round starts from.</summary>
    public double[] Schedule => problem.Siting.ScheduleOf(opensIn);

    /// <summary>Works out what stations cost under the present schedule's worst case. False if no distribution is to be had.</summary>
    public bool Prepare()
    {
        basis ??= Price(Schedule);
        return basis is not null;
    }

    /// <summary>Anneals from the present schedule, on the calling thread. Several may run at once.</summary>
    public (int[] OpensIn, double Cost) Anneal(long effort, int seed)
    {
        var (costs, tariffs) = basis!.Value;
        var schedule = Schedule;
        var sets = tariffs
            .Where(tariff => problem.Sets[tariff.Year.Period].Moves)
            .Select(tariff => new MovingSetCost(tariff, flows, schedule, context.Solver))
            .ToList();
        try
        {
            IScheduleCost[] extras =
            [
                .. sets,
                new LinearScheduleCost(Tariff.InducedCosts(tariffs, flows, (_, f) => flows.FewestStops[f])),
            ];
            var search = new SitingSearch(
                costs,
                flows,
                ParcelsOf(costs, opensIn, MostFlowsToAnneal),
                opensIn,
                extras,
                seed
            );
            search.Anneal(effort, Hottest, Coldest, context.CancellationToken);
            if (flows.Count > MostFlowsToAnneal)
            {
                search = new SitingSearch(costs, flows, ParcelsOf(costs, search.OpensIn), search.OpensIn, extras, seed);
                search.Anneal(effort / 2, 4 * Coldest, Coldest, context.CancellationToken);
            }

            return (search.OpensIn, search.Cost);
        }
        finally
        {
            sets.ForEach(set => set.Dispose());
        }
    }

    /// <summary>Sizes a siting and offers the plan. The next round starts from it unless there is a better one.</summary>
    /// <param name="siting">By site, the period in which it opens.</param>
    /// <param name="isHasty">Whether to size it for the worst case of the schedule that the round began with.</param>
    public void Offer(int[] siting, bool isHasty)
    {
        var before = context.Board.Best?.TotalCost;
        problem.Siting.OpenUntilCovered(siting, sites => sites[sites.Length / 2]);
        context.Board.Announce("Sizing the stations");
        if ((isHasty ? basis : Price(problem.Siting.ScheduleOf(siting))) is not { } own)
        {
            return;
        }

        var parcels = ParcelsOf(own.Costs, siting);
        var search = new SitingSearch(own.Costs, flows, parcels, siting, extras: [], seed: 0);
        var effortPerSweep = problem.Periods * parcels.Sum(parcel => flows.Runs[parcel.Flow].Sites.Length);
        search.FitWholeChargers(
            Math.Clamp(FittingEffort / Math.Max(1, effortPerSweep), 30, 300),
            context.CancellationToken
        );
        var plan = new PlanSizer(context, flows).Size(own.Costs, search);
        context.Board.Announce("Pricing a plan");
        var cost = TryOffer(plan) ?? (PlanRepair.Nearest(context, plan) is { } repaired ? TryOffer(repaired) : null);
        if (before is null || cost < before)
        {
            opensIn = siting;
            basis = own;
        }

        if (SteerIntoBudget(plan))
        {
            basis = null;
        }
    }

    private static Parcel[] ParcelsOf(PeriodCosts[] costs, int[] opensIn, int mostFlows = int.MaxValue) =>
        Parcels.Of(costs[^1].Loads, opensIn.Count(period => period < costs.Length), mostFlows);

    private double? TryOffer(Plan plan)
    {
        try
        {
            return context.Offer(plan);
        }
        catch (InputException)
        {
            // The search knows nothing of budgets, or of users' constraints.
            return null;
        }
    }

    /// <summary>Makes capital dearer in each period whose budget a plan breaks, and cheaper where it leaves some. True if that changes anything.</summary>
    private bool SteerIntoBudget(Plan plan)
    {
        // A yearly charge of this much doubles a usual rent. Spending falls about in proportion to rents.
        const double UsualRent = 0.12;
        if (problem.Case.Horizon.CapitalBudget is not { } budget)
        {
            return false;
        }

        var point = PlanPoint.Loosely(problem, plan);
        double[] before = [.. capitalCharges];
        for (var p = 0; p < problem.Periods; p++)
        {
            var overrun = Math.Clamp(
                problem.FirstStage.Capital(p).ToForm().ValueAt(point) / Math.Max(budget[p + 1], 1e-9),
                0.7,
                2
            );
            capitalCharges[p] = Math.Max(0, (UsualRent + capitalCharges[p]) * overrun - UsualRent);
        }

        return !before.AsSpan().SequenceEqual(capitalCharges);
    }

    /// <summary>That of the best plan so far or of the user's start, or else just enough stations for the coverage.</summary>
    private int[] FirstSiting()
    {
        var siting = problem.Siting;
        var point = (context.BestPlan ?? context.Settings.StartPlan) is { } plan
            ? PlanPoint.Loosely(problem, plan)
            : new double[siting.Periods * siting.Sites];
        int[] first =
        [
            .. Enumerable
                .Range(0, siting.Sites)
                .Select(site =>
                    Math.Clamp(
                        Enumerable
                            .Range(0, siting.Periods)
                            .FirstOrDefault(p => point[p * siting.Sites + site] > 0.5, siting.Periods),
                        siting.Earliest(site),
                        siting.Latest(site)
                    )
                ),
        ];
        siting.OpenUntilCovered(first, sites => sites[sites.Length / 2]);
        return first;
    }

    private (PeriodCosts[] Costs, Tariff[] Tariffs)? Price(double[] schedule)
    {
        var periods = SolverTeam.Wait(
            Enumerable
                .Range(0, problem.Periods)
                .Select(p => context.Team.Start(p, worker =>
                    {
                        var year = new Year(problem, p, capitalCharges[p]);
                        var set = problem.Sets[p];

                        // A schedule whose set is empty is only a place to start from, so any distribution near the set will do.
                        var loosest = Array.ConvertAll(set.Rows, row =>
                            Cut.Range(row.Limit, problem.FirstStage.Schedule).Most
                        );
                        var prices = PooledYear.Solve(
                            year,
                            flows,
                            schedule,
                            set.LimitsAt(schedule),
                            worker.Solver,
                            context.CancellationToken
                        ) ?? PooledYear.Solve(year, flows, schedule, loosest, worker.Solver, context.CancellationToken);
                        return prices is null
                            ? default
                            : (
                                Costs: new PeriodCosts(
                                    year,
                                    prices.Outlook,
                                    flows,
                                    schedule,
                                    worker.Solver,
                                    context.CancellationToken
                                ),
                                Tariff: new Tariff(year, prices)
                            );
                    }))
        );
        return Array.Exists(periods, period => period.Costs is null)
            ? null
            : ([.. periods.Select(period => period.Costs)], [.. periods.Select(period => period.Tariff)]);
    }
}
