namespace FcsPlanning;

/// <summary>The paper's five strategies side by side.</summary>
/// <param name="Strategies">Strategies I to V.</param>
/// <param name="Value">What planning with D³R is worth against DR.</param>
public sealed record Comparison(IReadOnlyList<StrategyOutcome> Strategies, RobustValue Value);

/// <summary>One strategy's plan, and how it fares under D³R.</summary>
/// <param name="Strategy">Its numeral, from I to V.</param>
/// <param name="Description">What it is.</param>
/// <param name="Result">Its plan and cost in its own model; null if it has none.</param>
/// <param name="OutOfSample">That plan's tests.</param>
/// <param name="NoPlan">Why it has no plan.</param>
public sealed record StrategyOutcome(
    string Strategy,
    string Description,
    PlanningResult? Result = null,
    OutOfSample? OutOfSample = null,
    string? NoPlan = null
);

/// <summary>VD³RS: how much dearer the DR plan is under D³R than the D³R optimum, as a share of that optimum.</summary>
/// <param name="Share">Against the best D³R plan known; null if it is not defined.</param>
/// <param name="AtMost">Against the D³R bound. The value for this DR plan lies between the two.</param>
/// <param name="DrGap">The gap of the DR plan. Other DR plans within it can give quite another value.</param>
/// <param name="Undefined">Why there is no value, such as an empty ambiguity set.</param>
public sealed record RobustValue(
    double? Share = null,
    double? AtMost = null,
    double? DrGap = null,
    string? Undefined = null
)
{
    /// <summary>The value of <see cref="Undefined"/> where D³R does not allow the DR plan.</summary>
    public const string EmptySet =
        "The DR plan's ambiguity set is empty under D³R, so D³R does not allow that plan at any cost.";

    internal static RobustValue Of(PlanningResult? d3r, PlanningResult? dr, double? drCostUnderD3R) =>
        (d3r, dr, drCostUnderD3R) switch
        {
            (null, _, _) => new(Undefined: "D³R has no plan."),
            (_, null, _) => new(Undefined: "DR has no plan."),
            (_, _, { } cost) => new(
                Above(cost, Math.Min(cost, d3r.TotalCost)),
                d3r.LowerBound > 0 ? Above(cost, Math.Min(cost, d3r.LowerBound.Value)) : null,
                dr.Gap
            ),
            _ => new(DrGap: dr.Gap, Undefined: EmptySet),
        };

    private static double Above(double cost, double optimum)
    {
        // Keeps the share finite where the optimum costs nothing.
        const double LeastCost = 1e-9;

        return (cost - optimum) / Math.Max(Math.Abs(optimum), LeastCost);
    }
}
