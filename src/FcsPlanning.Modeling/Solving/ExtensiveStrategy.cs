namespace FcsPlanning.Modeling;

/// <summary>Hands the paper's single-level MILP, with every scenario and day in it, to the solver. For small cases.</summary>
public sealed class ExtensiveStrategy : ISolutionStrategy
{
    /// <summary>The first limit on dual variables, in currency a year. It is widened when a plan shows it to be too low.</summary>
    public double? DualLimit { get; init; }

    /// <inheritdoc/>
    public void Solve(SolveContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var guard = new DualLimitGuard(context, DualLimit);
        do
        {
            SolveUnder(guard, context);
        } while (guard.TryWiden());
    }

    private static void SolveUnder(DualLimitGuard guard, SolveContext context)
    {
        // A plan's true cost may differ from the solver's by its tolerances, so the solver is asked for this much more.
        const double GapMargin = 5e-7;

        var single = context.Problem.BuildSingleLevelModel(guard.Limit, context.CancellationToken);
        guard.Adopt(single);
        var options = new SolveOptions
        {
            RelativeGap = Math.Max(0, context.RelativeGap - GapMargin),
            Start = single.StartFrom(context.BestPlan),
            OnIncumbent = Offer,
            OnBound = guard.RaiseBound,
            StallIterations = context.HasTimeLimit ? null : single.StallIterations,
        };
        var solution = context.Solver.Solve(single.Model, options, context.CancellationToken);
        context.CancellationToken.ThrowIfCancellationRequested();
        if (solution.Status == SolveStatus.Infeasible)
        {
            context.RaiseLowerBound(double.PositiveInfinity);
            return;
        }

        Offer(solution.Status == SolveStatus.Limit ? solution : solution.Required("the extensive form"));
        guard.RaiseBound(solution.Bound);

        void Offer(Solution found) => guard.Price(single.ReadPlan(found), withCuts: false);
    }
}
