namespace FcsPlanning;

/// <summary>VD³RS over traffic levels and incentive factors.</summary>
/// <param name="Run">The case's fingerprint and the options, by which a sweep knows its own file.</param>
/// <param name="Points">The points that are finished, by traffic and then by incentive.</param>
public sealed record Sweep(IReadOnlyDictionary<string, string> Run, IReadOnlyList<SweepPoint> Points);

/// <summary>One point of a sweep.</summary>
/// <param name="Traffic">The factor on all traffic.</param>
/// <param name="Incentive">The factor on every district's incentive.</param>
/// <param name="Value">VD³RS.</param>
/// <param name="D3r">The D³R plan, if there is one.</param>
/// <param name="Dr">The DR plan, which does not depend on the incentive.</param>
/// <param name="DrCostUnderD3r">What the DR plan costs under D³R; null if its ambiguity set is empty.</param>
public sealed record SweepPoint(
    double Traffic,
    double Incentive,
    RobustValue Value,
    PlanningResult? D3r = null,
    PlanningResult? Dr = null,
    double? DrCostUnderD3r = null
);
