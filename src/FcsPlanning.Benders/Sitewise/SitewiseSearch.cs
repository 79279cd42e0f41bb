namespace FcsPlanning.Benders;

/// <summary>
/// The search for a case too large to hold a stop variable per trip, site and step. Plans come from annealing the siting and
/// sizing each station alone, and the bound from prices that part the sites from the trips. Threads meet only between
/// rounds, whose length is counted in effort, so the same input, options and threads give the same plan.
/// </summary>
internal sealed class SitewiseSearch(SolveContext context)
{
    // In places looked at, of which a core does some 60 million a second: for each stop variable of a step, and at the most.
    private const long FirstEffortPerStop = 5_000;
    private const long MostEffortPerStop = 80_000;
    private const long MostEffort = 6_000_000_000;

    // The search ends after so many rounds in a row that take less than this share off the cost.
    private const int Patience = 4;
    private const double Progress = 1e-4;

    // The bound's sessions must stay on one of the team's threads.
    private const int BoundThread = 1;

    /// <summary>Whether every flow's stops are a shortest path, and there is anything to plan.</summary>
    public static bool Applies(PlanningProblem problem) =>
        problem.Recourse.IsLarge
        && problem.Traffic.Flows.Count > 0
        && problem.Traffic.Runs.All(runs => runs is not null);

    /// <summary>Offers one quick plan, for a tree to start from.</summary>
    public void FindFirstPlan()
    {
        var plans = new PlanSearch(context, new FlowTable(context.Problem));
        Round(plans, bound: null, number: 0, isQuick: true);
    }

    /// <summary>Searches until the gap is closed, or neither side improves.</summary>
    public void Run()
    {
        var flows = new FlowTable(context.Problem);
        var plans = new PlanSearch(context, flows);
        if (!Round(plans, bound: null, number: 0))
        {
            return;
        }

        var bound = BoundSearch.Applies(context.Problem) ? new BoundSearch(context, flows, plans.Schedule) : null;
        try
        {
            Improve(plans, bound);
        }
        finally
        {
            context.Team.Start(BoundThread, () => bound?.Dispose()).GetAwaiter().GetResult();
        }
    }

    private void Improve(PlanSearch plans, BoundSearch? bound)
    {
        var idleRounds = 0;
        for (var number = 1; !context.GapIsClosed; number++)
        {
            if (idleRounds >= Patience && bound is not { IsDone: false })
            {
                return;
            }

            var before = Math.Min(context.BestCost, double.MaxValue);
            Round(plans, bound, number);
            var hasImproved = context.BestCost < before - Progress * Math.Abs(before);
            idleRounds = hasImproved ? 0 : idleRounds + 1;
        }
    }

    /// <summary>Each thread anneals a siting, but the second works on the bound while there is work. False if there is no way to go on.</summary>
    private bool Round(PlanSearch plans, BoundSearch? bound, int number, bool isQuick = false)
    {
        context.Announce("Working out what stations cost");
        if (!plans.Prepare())
        {
            bound?.Advance(long.MaxValue);
            return false;
        }

        // Each round takes four times as long as the last.
        var perStop = (long)Math.Min(MostEffortPerStop, FirstEffortPerStop * Math.Pow(4, number));

        // Where no trip passes a site, a round without effort would never advance the bound.
        var stops = Math.Max(1, context.Problem.Recourse.StopsPerStep);
        var effort = Math.Min(MostEffort, perStop * stops);
        var isBounding = bound is { IsDone: false };
        context.Announce(isBounding ? "Choosing sites, and proving a bound" : "Choosing sites");
        var team = context.Team;
        var members = Enumerable.Range(0, team.Size).Where(member => !isBounding || member != BoundThread);
        using var annealing = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken);
        var sitings = members
            .Select(member => team.Start(member, _ => TryAnneal(number * team.Size + member)))
            .ToList();
        var bounding = isBounding ? team.Start(BoundThread, AdvanceBound) : Task.CompletedTask;
        Task.WhenAll([.. sitings, bounding]).GetAwaiter().GetResult();
        if (!context.GapIsClosed)
        {
            plans.Offer(SolverThread.Wait(sitings).MinBy(siting => siting!.Value.Cost)!.Value.OpensIn, isQuick);
        }

        return true;

        // Once the gap is closed, the round's sitings are of no use, and on a country they take minutes.
        void AdvanceBound()
        {
            bound!.Advance(effort);
            if (context.GapIsClosed)
            {
                annealing.Cancel();
            }
        }

        (int[] OpensIn, double Cost)? TryAnneal(int seed)
        {
            try
            {
                return plans.Anneal(effort, seed, annealing.Token);
            }
            catch (OperationCanceledException) when (context.GapIsClosed)
            {
                return null;
            }
        }
    }
}
