using FcsPlanning.Benders;
using FcsPlanning.Solvers.Highs;

namespace FcsPlanning;

/// <summary>A valid problem, ready to solve. Immutable: it can run several solves at once.</summary>
public sealed class FcsPlanner
{
    private readonly PlannerBuilder choices;

    internal FcsPlanner(PlannerBuilder choices, PlanningProblem problem)
    {
        this.choices = choices;
        Problem = problem;
    }

    /// <summary>The problem.</summary>
    public PlanningProblem Problem { get; }

    /// <summary>Starts with the defaults: D³R with solar and storage, the accelerated Benders, HiGHS, all cores and a gap of 0.01%.</summary>
    public static PlannerBuilder For(PlanningCase planning)
    {
        ArgumentNullException.ThrowIfNull(planning);
        return new(planning, Formulation.D3R, new SolveSettings(new BendersStrategy(), new HighsSolver()));
    }

    /// <summary>Searches for the best plan. At the time limit or on cancellation it returns the best so far.</summary>
    /// <param name="progress">Told whenever a bound moves, from a solver's thread.</param>
    /// <param name="cancellationToken">Ends the search.</param>
    /// <exception cref="NoPlanException">No plan exists, or none was found in time.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before any plan was found.</exception>
    public Task<PlanningResult> SolveAsync(
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => SolveAsync(TimeSpan.Zero, progress, cancellationToken);

    /// <summary>As <see cref="Studies.SampleAmbiguityAsync"/>, without composing the problem again.</summary>
    internal AmbiguityAdvice SampleAmbiguity(CancellationToken cancellationToken) =>
        new AmbiguitySampler(Problem, choices.Settings.Solver, cancellationToken).Sample(new Sampling());

    /// <summary>A solve with some of its time limit spent already.</summary>
    internal async Task<PlanningResult> SolveAsync(
        TimeSpan spent,
        IProgress<SolveProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        var left = choices.Settings.TimeLimit - spent;
        var checkpoints = choices.Settings.Checkpoint is null ? OpenCheckpoints() : null;
        var settings = choices.Settings with
        {
            TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left,
            Checkpoint = choices.Settings.Checkpoint ?? checkpoints?.For("solve"),
            Pool = choices.Workers?.PoolFor(choices),
        };
        return await new SolveSeries(choices, checkpoints, progress, cancellationToken)
            .RunAsync(Problem, settings)
            .ConfigureAwait(false);
    }

    private CheckpointStore? OpenCheckpoints() =>
        choices.CheckpointPath is { } path
            ? CheckpointStore.Open(path, RunIdentity.Of(choices, "solve", () => Problem))
            : null;
}
