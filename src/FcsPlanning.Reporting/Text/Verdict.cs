using static FcsPlanning.Reporting.Figures;

namespace FcsPlanning.Reporting;

/// <summary>Says in plain words what a result is and how sure it is, the same in the terminal and in the report.</summary>
internal static class Verdict
{
    public static IEnumerable<string> Of(PlanningResult result) =>
        new[]
        {
            Ending(result),
            Standing(result),
            AddedCost(result),
            Assumption(result),
            RuleTables.AcVerdict(result),
        }.OfType<string>();

    private static string? Ending(PlanningResult result) =>
        result.Status switch
        {
            PlanStatus.Stalled => "The search ended short of the gap that was asked for, when it stopped improving.",
            PlanStatus.TimeLimit => "The search ended at the time limit.",
            PlanStatus.Cancelled => "The search was stopped.",
            _ => null,
        };

    private static string Standing(PlanningResult result)
    {
        var cost = $"Under {NameOf(result.Variant)}, this plan costs {Money(result.TotalCost)}.";
        var sureness = result.DualLimit is null ? "It is proven to be" : "If the assumption below holds, it is";
        return result.LowerBound is null
            ? $"{cost} Nothing is known of how close it is to the best."
            : $"{cost} {sureness} within {AtMost(result.Gap)} of the best possible: no plan costs less than {Money(result.LowerBound)}.";
    }

    private static string? AddedCost(PlanningResult result)
    {
        if (result.AddedCost is not { } added || added == result.TotalCost)
        {
            return null;
        }

        var gap = result.AddedGap is null ? "" : $", and the gap is {AtMost(result.AddedGap)} of that";
        return $"The grid's other customers buy energy for {Money(result.TotalCost - added)} with no EV on the road. The plan adds {Money(added)}{gap}.";
    }

    private static string? Assumption(PlanningResult result) =>
        result.DualLimit is { } limit
            ? $"The bound is not proven: it assumes a dual limit of {Money(limit.Limit)}. {limit.Assumption} The default engine assumes nothing."
            : null;

    /// <summary>Rounded up, so that it promises no more than is known.</summary>
    public static string AtMost(double? share)
    {
        const double Rounding = 1e-6;
        var percent = 100 * (share ?? 0);
        var steps = percent < 0.1 ? 1e4 : 1e2;
        return Invariant($"{Math.Max(1, Math.Ceiling(percent * steps - Rounding)) / steps:0.####}%");
    }
}
