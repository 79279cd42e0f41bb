using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcsPlanning.Modeling;

/// <summary>How a problem is solved, as against what it is.</summary>
internal sealed record SolveSettings(ISolutionStrategy Strategy, ISolver Solver)
{
    public double RelativeGap { get; init; } = 1e-4;

    public TimeSpan? TimeLimit { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public ILogger Logger { get; init; } = NullLogger.Instance;

    public Plan? StartPlan { get; init; }

    /// <summary>A study passes plans on between cases, where it is no news that one does not fit.</summary>
    public bool StartIsOnlyAHint { get; init; }

    public ICheckpoint? Checkpoint { get; init; }

    /// <summary>Where plans are priced, if not in this process.</summary>
    public IOperatingPool? Pool { get; init; }

    public IReadOnlyList<IStoppingRule> StoppingRules { get; init; } = [];
}
