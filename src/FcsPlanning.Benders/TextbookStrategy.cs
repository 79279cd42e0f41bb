namespace FcsPlanning.Benders;

/// <summary>
/// The paper's Algorithm 2, as a baseline: solve the master MILP, solve every subproblem at its plan, add one cut per period and
/// scenario, and repeat. It shares the warm, parallel subproblems of the other strategies, and nothing else.
/// </summary>
public sealed class TextbookStrategy : ISolutionStrategy
{
    /// <summary>The first limit on dual variables, in currency a year. It is widened when a plan shows it to be too low.</summary>
    public double? DualLimit { get; init; }

    /// <inheritdoc/>
    public void Solve(SolveContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var guard = new DualLimitGuard(context, DualLimit);
        List<PricedPlan> trials = [];
        do
        {
            using var search = new TextbookSearch(context, guard, trials);
            search.Run();
        } while (guard.TryWiden());
    }
}
