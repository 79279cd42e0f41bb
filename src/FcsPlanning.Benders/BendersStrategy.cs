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

    /// <summary>The rounds in which the gap must shrink if there is no time limit. So many take some two minutes; tests lower it.</summary>
    internal int RoundsOfPatience { get; init; } = 500;

    /// <inheritdoc/>
    public void Solve(SolveContext context)
    {
        var problem = context.Problem;
        var isLarge = SitewiseSearch.Applies(problem);
        var stops = problem.Recourse.StopsPerStep;
        var stopsPerDay = stops * problem.Days.Max(day => day.Steps);
        var treeFits = stopsPerDay <= MostStopsForTree;

        // Only the tree sees a feeder's limits, and what users' components add.
        var needsTree = problem.Feeder.Branches.Count > 0 || !BoundSearch.Applies(problem);
        // The site-by-site bound gains nothing from a budget, and where a day has few steps the tree is quick.
        var hasBudget = problem.Case.Horizon.CapitalBudget is not null;
        var branchesSoon =
            (needsTree && stops <= MostStopsToBranchSoon) || (hasBudget && stopsPerDay <= MostStopsToBranchSoon);
        var needsFirstPlan = isLarge && branchesSoon && context.BestPlan is null;
        if (needsFirstPlan)
        {
            new SitewiseSearch(context).FindFirstPlan();
        }
        else if (isLarge && !branchesSoon)
        {
            new SitewiseSearch(context).Run();
        }

        var treeCanHelp = stops <= MostStopsToBranchSoon || (treeFits && (needsTree || context.BestPlan is null));
        if (!isLarge || (treeCanHelp && !context.GapIsClosed))
        {
            context.Board.Announce("Branching");
            using var search = new BendersSearch(context);
            search.Run(isBestPlanRough: needsFirstPlan, new StallDetector(RoundsOfPatience));
        }
        else if (context.BestPlan is null)
        {
            throw new NoPlanException(
                "No plan was found, and the case is too large to prove that there is none. Loosen its budget or constraints, or keep only the busiest trips."
            );
        }
    }
}
