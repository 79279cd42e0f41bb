using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>A trip's expected adoption in one period.</summary>
/// <param name="Id">The trip's id.</param>
/// <param name="District">Its district.</param>
/// <param name="Baseline">b: its electric share with no stations.</param>
/// <param name="MaxShift">Δmax: what is added with every site open from the first period.</param>
/// <param name="Shift">Δ(x): what the plan's stations add.</param>
public sealed record TripOutlook(string Id, string District, double Baseline, double MaxShift, LinearExpression Shift)
{
    /// <summary>The trip's id.</summary>
    public override string ToString() => Id;
}
