namespace FcsPlanning.Modeling;

/// <summary>
/// McCormick envelopes need a limit on the dual variables, and too low a limit overprices plans without a sign.
/// This compares the limit with the true duals of each best plan, and widens it.
/// </summary>
internal sealed class DualLimitGuard(SolveContext context, double? initialLimit)
{
    private const double Margin = 4;

    private double needed;
    private bool hasMeasured;

    /// <summary>In currency a year; null for the model's default.</summary>
    public double? Limit { get; private set; } = initialLimit;

    public bool IsTooLow => needed * Margin > Limit;

    /// <summary>Starts a search with the model's limit. Bounds found under a lower one no longer count.</summary>
    public void Adopt(SingleLevelModel model)
    {
        Limit = model.DualLimit;
        context.Board.Assume(model.Assumption, withdrawBound: false);

        // A start plan, or a resumed one, was priced before there was a limit to hold it against.
        if (model.Assumption is null || hasMeasured || context.BestPlan is not { } best)
        {
            return;
        }

        if (context.Price(best, withCuts: false) is { IsFeasible: true } priced)
        {
            Measure(priced);
        }
    }

    public void Check(PricedPlan priced)
    {
        if (!(priced.TotalCost >= context.Board.Best?.TotalCost))
        {
            Measure(priced);
        }
    }

    /// <summary>Passes a bound on, unless the best plan shows that the limit behind it is too low.</summary>
    public void RaiseBound(double modelBound)
    {
        if (!(needed > Limit))
        {
            context.RaiseLowerBound(modelBound * context.Problem.MoneyUnit);
        }
    }

    /// <summary>True if the limit was too low, so that the search must start again.</summary>
    public bool TryWiden()
    {
        if (!IsTooLow)
        {
            return false;
        }

        Limit = needed * Margin * Margin;
        context.Board.Assume(null, withdrawBound: true);
        return true;
    }

    private void Measure(PricedPlan priced)
    {
        hasMeasured = true;
        var duals = context
            .Problem.Sets.Zip(priced.WorstCases)
            .SelectMany(period => period.First.Rows.Zip(period.Second.Duals));
        needed =
            context.Problem.MoneyUnit
            * duals.Where(row => row.First.Moves).Select(row => row.Second).DefaultIfEmpty().Max();
        if (needed > Limit)
        {
            // The assumption stays stated: a cheaper plan may yet fit the limit, and the search's bounds then count again.
            context.Board.Assume(context.Board.State.DualLimit, withdrawBound: true);
        }
    }
}
