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

    public Formulation WithUncertaintyOf(Formulation other) =>
        this with
        {
            Variant = other.Variant,
            Ambiguity = other.Ambiguity,
            Support = other.Support,
        };
}
