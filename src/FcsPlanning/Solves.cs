using System.Diagnostics;

namespace FcsPlanning;

/// <summary>A solve's result, or why there is no plan.</summary>
/// <param name="Result">Null if there is no plan.</param>
/// <param name="NoPlan">The reason.</param>
public sealed record SolveOutcome(PlanningResult? Result = null, string? NoPlan = null)
{
    /// <summary>As <see cref="NoPlanException.IsProven"/>.</summary>
    public bool IsProven { get; init; }
}

/// <summary>Building and solving in one step.</summary>
public static class Solves
{
    // A small case is checked in less than this, and its faults matter more than a limit that has passed.
    private static readonly TimeSpan LeastTimeToBuild = TimeSpan.FromSeconds(1);

    /// <summary>Builds and solves, with a time limit that counts both. On a national case, building takes seconds.</summary>
    /// <param name="builder">The case, and how to solve it.</param>
    /// <param name="spent">What has been used of the time limit already.</param>
    /// <param name="progress">Told whenever a bound moves, from a solver's thread.</param>
    /// <param name="cancellationToken">Ends the search.</param>
    /// <exception cref="InputException">The case cannot be planned.</exception>
    /// <exception cref="NoPlanException">No plan exists, or none was found in time.</exception>
    public static async Task<PlanningResult> BuildAndSolveAsync(
        this PlannerBuilder builder,
        TimeSpan spent = default,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        var clock = Stopwatch.StartNew();
        var planner = await SolverThread
            .RunAlone(() => BuildInTime(builder, spent, cancellationToken))
            .ConfigureAwait(false);
        return await planner.SolveAsync(spent + clock.Elapsed, progress, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A solve in this process for a study, to which a variant without a plan is a finding and not a fault.</summary>
    /// <exception cref="InputException">The case has faults other than empty ambiguity sets.</exception>
    public static async Task<SolveOutcome> TrySolveAsync(
        this PlannerBuilder builder,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        try
        {
            var planner = await SolverThread.RunAlone(() => builder.Build(cancellationToken)).ConfigureAwait(false);
            var series = new SolveSeries(builder, checkpoints: null, progress, cancellationToken);
            return new SolveOutcome(await series.RunAsync(planner.Problem, builder.Settings).ConfigureAwait(false));
        }
        catch (InputException error) when (error.IsOnlyEmptySets)
        {
            return new SolveOutcome(NoPlan: error.Faults[0].Message) { IsProven = true };
        }
        catch (NoPlanException error)
        {
            return new SolveOutcome(NoPlan: error.Message) { IsProven = error.IsProven };
        }
    }

    private static FcsPlanner BuildInTime(PlannerBuilder builder, TimeSpan spent, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        if (builder.Settings.TimeLimit - spent is { } left)
        {
            deadline.CancelAfter(left > LeastTimeToBuild ? left : LeastTimeToBuild);
        }

        try
        {
            return builder.Build(deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new NoPlanException(
                "No plan was found within the time limit, which passed while the case was checked. Allow more time."
            );
        }
    }
}
