namespace FcsPlanning.Solvers;

/// <summary>Settings for one solve.</summary>
public sealed record SolveOptions
{
    // About what a solver's tolerances leave anyway.
    private const double UsualGap = 1e-6;

    /// <summary>The longest this solve may take; no limit by default.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>A MIP is optimal once its bound is within this share of its objective.</summary>
    public double RelativeGap { get; init; } = UsualGap;

    /// <summary>The most branch-and-bound nodes of a MIP: a limit that, unlike time, gives the same answer on every run.</summary>
    public int? NodeLimit { get; init; }

    /// <summary>
    /// A MIP ends with <see cref="SolveStatus.Limit"/> once so many simplex iterations have closed less than a twentieth of its
    /// gap, under solvers that report their progress.
    /// </summary>
    public long? StallIterations { get; init; }

    /// <summary>Values of some or all variables from which a MIP may build its first solution.</summary>
    public IReadOnlyDictionary<Variable, double>? Start { get; init; }

    /// <summary>Forgets the last basis first.</summary>
    public bool ColdStart { get; init; }

    /// <summary>Called on the solving thread with each better MIP solution, by solvers that can.</summary>
    public Action<Solution>? OnIncumbent { get; init; }

    /// <summary>Called on the solving thread when a MIP's lower bound rises, by solvers that can.</summary>
    public Action<double>? OnBound { get; init; }

    /// <summary>An LP may end with <see cref="SolveStatus.Limit"/> and this as its bound once its optimum is known to be higher.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    /// <summary>No limits, and the usual gap.</summary>
    public static SolveOptions Default { get; } = new();
}
