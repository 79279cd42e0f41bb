namespace FcsPlanning.Modeling;

/// <summary>The choices that turn a case into one problem.</summary>
internal sealed record Formulation(string Variant, IAmbiguitySet Ambiguity, ISupport Support)
{
    public const string Custom = "custom";

    public static Formulation D3R { get; } = new("d3r", MomentSet.Moving, Supports.Reach);

    public static Formulation DR { get; } = new("dr", MomentSet.Fixed, Supports.Baseline);

    public static Formulation Sdd { get; } = new("sdd", new EmpiricalDistribution(), Supports.Shifted);

    public IDiffusionModel Diffusion { get; init; } = new LogisticDiffusion();

    public bool Solar { get; init; } = true;

    public bool Storage { get; init; } = true;

    /// <summary>False lifts voltage and line limits, to see how hard a plan would press on them.</summary>
    public bool GridLimits { get; init; } = true;

    public IReadOnlyList<IInvestmentComponent> Investments { get; init; } = [];

    public IReadOnlyList<IOperatingComponent> Operations { get; init; } = [];

    /// <summary>
    /// The stop variables per step from which a case counts as large. Below it, the whole LP of a day solves in
    /// milliseconds. It changes how answers are found, never what they are, and tests lower it.
    /// </summary>
    public long LargeFromStops { get; init; } = 600;

    public bool HasBuiltInSet => HasBuiltInAdoption && (Ambiguity == MomentSet.Moving || Ambiguity == MomentSet.Fixed);

    public bool HasBuiltInAdoption =>
        Diffusion is LogisticDiffusion
        && (Support == Supports.Reach || Support == Supports.Baseline || Support == Supports.Shifted);

    public Formulation WithUncertaintyOf(Formulation other) =>
        this with
        {
            Variant = other.Variant,
            Ambiguity = other.Ambiguity,
            Support = other.Support,
        };
}
