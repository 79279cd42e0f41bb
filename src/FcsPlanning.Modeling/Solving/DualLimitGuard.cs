namespace FcsPlanning.Modeling;

/// <summary>
/// For strategies on a <see cref="SingleLevelModel"/>. Its McCormick envelopes need a limit on the dual variables, and too low a
/// limit overprices plans without a sign. This compares the limit with the true duals of each best plan, and widens it.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="initialLimit">In currency a year; null for the model's default.</param>
public sealed class DualLimitGuard(SolveContext context, double? initialLimit)
{
    // Plans that were never priced may need more than the best one, so the limit stays this many times above its duals.
    private const double Margin = 4;

    // The highest dual of the best plan; null until one has been seen.
    private double? needed;

    /// <summary>The limit to build the model with.</summary>
    public double? Limit { get; private set; } = initialLimit;

    /// <summary>Starts a search on a model that was built with <see cref="Limit"/>.</summary>
    public void Adopt(SingleLevelModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        Limit = model.DualLimit;

        // A start plan, or a resumed one, was priced before there was a limit to hold it against.
        var isUnchecked = model.Assumption is not null && needed is null;
        if (isUnchecked && context.BestPlan is { } best)
        {
            context.Price(best, withCuts: false, Measure);
        }
    }

    /// <summary>As <see cref="SolveContext.Price"/>, and withdraws the bound if the plan shows the limit to be too low.</summary>
    public PricedPlan? Price(Plan plan, bool withCuts) => context.Price(plan, withCuts, MeasureIfBest);

    /// <summary>Passes on a bound in the model's units, unless the best plan shows that the limit behind it is too low.</summary>
    public void RaiseBound(double modelBound)
    {
        if (!(needed > Limit))
        {
            context.RaiseLowerBound(modelBound * context.Problem.MoneyUnit);
        }
    }

    /// <summary>True if the limit was too low, so that the search must start again on a new model.</summary>
    public bool TryWiden()
    {
        if (!(needed * Margin > Limit))
        {
            return false;
        }

        Limit = needed * Margin * Margin;
        context.WithdrawLowerBound();
        return true;
    }

    private void MeasureIfBest(PricedPlan priced)
    {
        if (priced.TotalCost < context.BestCost)
        {
            Measure(priced);
        }
    }

    private void Measure(PricedPlan priced)
    {
        var rows = context
            .Problem.AmbiguitySets.Zip(priced.WorstCases)
            .SelectMany(period => period.First.Rows.Zip(period.Second.Duals, (row, dual) => (row.Moves, Dual: dual)));
        needed =
            context.Problem.MoneyUnit * rows.Where(row => row.Moves).Select(row => row.Dual).DefaultIfEmpty().Max();

        // The assumption stays stated: a cheaper plan may yet fit the limit, and the search's bounds then count again.
        if (needed > Limit)
        {
            context.WithdrawLowerBound();
        }
    }
}
