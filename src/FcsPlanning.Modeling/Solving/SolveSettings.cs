using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcsPlanning.Modeling;

/// <summary>How a problem is solved, as against what it is. The builder's methods check and set these.</summary>
/// <param name="Strategy">The search.</param>
/// <param name="Solver">The LP and MIP solver.</param>
public sealed record SolveSettings(ISolutionStrategy Strategy, ISolver Solver)
{
    /// <summary>The paper's tolerance, 0.01%.</summary>
    public const double DefaultGap = 1e-4;

    /// <summary>The gap at which a plan counts as optimal.</summary>
    public double RelativeGap { get; init; } = DefaultGap;

    /// <summary>Ends the solve as soon as a plan costs no more than this, or the bound lies above it; null for neither.</summary>
    public double? Threshold { get; init; }

    /// <summary>Null for none.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The cores to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Where to log.</summary>
    public ILogger Logger { get; init; } = NullLogger.Instance;

    /// <summary>A plan to start from.</summary>
    public Plan? StartPlan { get; init; }

    /// <summary>Whether it comes from another case, so that it is no news if it does not fit.</summary>
    public bool StartIsOnlyAHint { get; init; }

    /// <summary>Where the state is kept; null for nowhere.</summary>
    public ICheckpoint? Checkpoint { get; init; }

    /// <summary>Where plans are priced, if not in this process.</summary>
    public ISubproblemPool? Pool { get; init; }

    /// <summary>Rules that can end the solve early.</summary>
    public IReadOnlyList<IStoppingRule> StoppingRules { get; init; } = [];

    /// <summary>Runs the strategy on a problem. At the time limit or on cancellation it returns the best plan so far.</summary>
    /// <exception cref="NoPlanException">No plan exists, or none was found in time.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before any plan was found.</exception>
    public async Task<PlanningResult> SolveAsync(
        PlanningProblem problem,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        using var run = new SolveRun(problem, this, progress, cancellationToken);
        return await run.RunAsync().ConfigureAwait(false);
    }
}
