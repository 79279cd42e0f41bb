namespace FcsPlanning.Benders;

/// <summary>Looks for plans in rounds: anneal the siting, size each station for it, and have the plan priced.</summary>
internal sealed class PlanSearch
{
    // Beyond so many flows, the siting is annealed on a sample, and only finished on all of them.
    private const int MostFlowsToAnneal = 2500;

    // In idle stations. Hot enough to move any station, and cold enough to move none for the worse.
    private const double Hottest = 0.3;
    private const double Coldest = 0.01;

    // The finish on all flows starts so many times above the coldest, which keeps the siting and mends its details.
    private const double FinishTemperature = 4;

    // Of fitting the stops to whole chargers: about half a second, in a number of sweeps that still anneals and still gains.
    private const int FittingEffort = 30_000_000;
    private const int FewestSweeps = 30;
    private const int MostSweeps = 300;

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
    public (int[] OpensIn, double Cost) Anneal(long effort, int seed, CancellationToken cancellationToken)
    {
        var (costs, tariffs) = basis!.Value;
        var schedule = Schedule;
        var sets = tariffs
            .Where(tariff => problem.AmbiguitySets[tariff.Year.Period].Moves)
            .Select(tariff => new MovingSetCost(tariff, flows, schedule, context.Solver))
            .ToList();
        try
        {
            IScheduleCost[] extras =
            [
                .. sets,
                new SpacingCost(problem.Siting, schedule, SitingSearch.ShortfallPenalty(costs)),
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
            search.Anneal(effort, Hottest, Coldest, cancellationToken);
            if (flows.Count > MostFlowsToAnneal)
            {
                search = new SitingSearch(costs, flows, ParcelsOf(costs, search.OpensIn), search.OpensIn, extras, seed);
                search.Anneal(effort / 2, FinishTemperature * Coldest, Coldest, cancellationToken);
            }

            return (search.OpensIn, search.Cost);
        }
        finally
        {
            sets.ForEach(set => set.Dispose());
        }
    }

    /// <summary>Sizes a siting and offers the plan. The next round starts from it unless there is a better one.</summary>
    /// <param name="siting">By pool, the period in which it opens.</param>
    /// <param name="isQuick">Whether to size it for the worst case of the schedule that the round began with.</param>
    public void Offer(int[] siting, bool isQuick)
    {
        var before = context.BestCost;
        problem.Siting.OpenUntilCovered(siting, sites => sites[sites.Length / 2]);
        context.Announce("Sizing the stations");
        if ((isQuick ? basis : Price(problem.Siting.ScheduleOf(siting))) is not { } own)
        {
            return;
        }

        var parcels = ParcelsOf(own.Costs, siting);
        var search = new SitingSearch(own.Costs, flows, parcels, siting, extras: [], seed: 0);
        var effortPerSweep = problem.Periods * parcels.Sum(parcel => flows.Runs[parcel.Flow].Sites.Length);
        search.FitWholeChargers(
            Math.Clamp(FittingEffort / Math.Max(1, effortPerSweep), FewestSweeps, MostSweeps),
            context.CancellationToken
        );
        var plan = PlanSizer.Size(context, flows, own.Costs, search);
        context.Announce("Pricing a plan");
        var cost = TryOffer(plan) ?? (PlanRepair.Nearest(context, plan) is { } repaired ? TryOffer(repaired) : null);
        if (double.IsInfinity(before) || cost < before)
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

        // The factors by which one round may change rents, so that the charge settles and does not swing.
        const double LeastFactor = 0.7;
        const double MostFactor = 2;

        // Stands in for a budget of nothing.
        const double LeastBudget = 1e-9;
        if (problem.Case.Horizon.CapitalBudget is not { } budget)
        {
            return false;
        }

        var point = problem.FirstStage.AmountsOf(plan);
        double[] before = [.. capitalCharges];
        for (var p = 0; p < problem.Periods; p++)
        {
            var overrun = Math.Clamp(
                problem.FirstStage.CapitalIn(p).ValueAt(point) / Math.Max(budget[p + 1], LeastBudget),
                LeastFactor,
                MostFactor
            );
            capitalCharges[p] = Math.Max(0, (UsualRent + capitalCharges[p]) * overrun - UsualRent);
        }

        return !before.AsSpan().SequenceEqual(capitalCharges);
    }

    /// <summary>That of the best plan so far or of the user's start, or else just enough stations for the coverage.</summary>
    private int[] FirstSiting()
    {
        var siting = problem.Siting;
        var point = (context.BestPlan ?? context.StartPlan) is { } plan
            ? problem.FirstStage.AmountsOf(plan)
            : new double[siting.Periods * siting.Pools];
        int[] first =
        [
            .. Enumerable
                .Range(0, siting.Pools)
                .Select(site => Math.Clamp(Opening(site), siting.Earliest(site), siting.Latest(site))),
        ];
        siting.OpenUntilCovered(first, sites => sites[sites.Length / 2]);
        return first;

        int Opening(int site) =>
            Enumerable
                .Range(0, siting.Periods)
                .FirstOrDefault(p => point[p * siting.Pools + site] > 0.5, siting.Periods);
    }

    private (PeriodCosts[] Costs, Tariff[] Tariffs)? Price(double[] schedule)
    {
        var jobs = Enumerable
            .Range(0, problem.Periods)
            .Select(p => context.Team.Start(p, _ => PricePeriod(p, schedule)));
        var periods = SolverThread.Wait(jobs).OfType<(PeriodCosts Costs, Tariff Tariff)>().ToList();
        if (periods.Count < problem.Periods)
        {
            return null;
        }

        return ([.. periods.Select(period => period.Costs)], [.. periods.Select(period => period.Tariff)]);
    }

    private (PeriodCosts, Tariff)? PricePeriod(int period, double[] schedule)
    {
        var year = new Year(problem, period, capitalCharges[period]);
        var set = problem.AmbiguitySets[period];

        // A schedule whose set is empty is only a place to start from, so any distribution near the set will do.
        var prices = Pool(set.LimitsAt(schedule))
            ?? Pool([.. set.Rows.Select(row => row.Limit.RangeOver(problem.FirstStage.Columns).Most)]);
        if (prices is null)
        {
            return null;
        }

        return (
            new PeriodCosts(year, prices.Outlook, flows, schedule, context.Solver, context.CancellationToken),
            new Tariff(year, prices)
        );

        YearPrices? Pool(double[] limits) =>
            PooledYear.Solve(year, flows, schedule, limits, context.Solver, context.CancellationToken);
    }
}
