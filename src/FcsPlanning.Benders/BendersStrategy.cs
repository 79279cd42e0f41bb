namespace FcsPlanning.Benders;

/// <summary>
/// The accelerated decomposition: one branch-and-cut tree over a warm master LP, which keeps the worst hours of operation
/// whole and learns the rest from cuts. A national network is first planned site by site, and keeps that plan and bound
/// where it is too large for the tree.
/// </summary>
public sealed class BendersStrategy : ISolutionStrategy
{
    // Stop variables per step. With more, one node of the tree takes many seconds.
    private const long MostStopsToBranchSoon = 4000;

    // Stop variables per day. With more, the tree's LPs do not fit in memory.
    private const long MostStopsForTree = 5_000_000;

    /// <summary>Has no effect: the bound never rests on an assumption.</summary>
    public bool AssumeNothing { get; init; }

    /// <summary>The rounds in which the gap must shrink if there is no time limit. So many take a few minutes; tests lower it.</summary>
    internal int RoundsOfPatience { get; init; } = 500;

    /// <inheritdoc/>
    public void Solve(SolveContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var problem = context.Problem;
        if (!SitewiseSearch.Applies(problem))
        {
            Branch(context, isIncumbentRough: false);
            return;
        }

        var branchesSoon = ShouldBranchSoon(problem);
        var needsFirstPlan = branchesSoon && context.BestPlan is null;
        if (needsFirstPlan)
        {
            new SitewiseSearch(context).FindFirstPlan();
        }
        else if (!branchesSoon)
        {
            new SitewiseSearch(context).Run();
        }

        if (CanTreeHelp(context) && !context.GapIsClosed)
        {
            Branch(context, isIncumbentRough: needsFirstPlan);
        }
        else if (context.BestPlan is null)
        {
            throw new NoPlanException(
                "No plan was found, and the case is too large to prove that there is none. Loosen its budget or constraints, or keep only the busiest trips."
            );
        }
    }

    /// <summary>Only the tree sees a feeder's limits, and what users' parts add.</summary>
    private static bool NeedsTree(PlanningProblem problem) =>
        problem.Feeder.Branches.Count > 0 || !BoundSearch.Applies(problem);

    private static long StopsPerDay(PlanningProblem problem) =>
        problem.Recourse.StopsPerStep * problem.Days.Max(day => day.Steps);

    private static bool ShouldBranchSoon(PlanningProblem problem)
    {
        if (NeedsTree(problem) && problem.Recourse.StopsPerStep <= MostStopsToBranchSoon)
        {
            return true;
        }

        // The site-by-site bound gains nothing from a budget, and where a day has few steps the tree is quick.
        return problem.Case.Horizon.CapitalBudget is not null && StopsPerDay(problem) <= MostStopsToBranchSoon;
    }

    private static bool CanTreeHelp(SolveContext context)
    {
        var problem = context.Problem;
        if (problem.Recourse.StopsPerStep <= MostStopsToBranchSoon)
        {
            return true;
        }

        var fitsInMemory = StopsPerDay(problem) <= MostStopsForTree;
        return fitsInMemory && (NeedsTree(problem) || context.BestPlan is null);
    }

    private void Branch(SolveContext context, bool isIncumbentRough)
    {
        context.Announce("Branching");
        using var search = new BranchAndCut(context);
        search.Run(isIncumbentRough, new StallDetector(RoundsOfPatience));
    }
}
