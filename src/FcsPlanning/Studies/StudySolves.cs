namespace FcsPlanning;

/// <summary>Runs the solves of a study: one at a time here, or side by side on workers, and never one that its checkpoint has finished.</summary>
internal sealed class StudySolves : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource stop;
    private readonly CheckpointStore? checkpoint;
    private readonly IProgress<StudyProgress>? progress;
    private readonly int steps;
    private int done;

    public StudySolves(
        PlannerBuilder builder,
        string study,
        int steps,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        checkpoint = builder.CheckpointPath is { } path
            ? CheckpointStore.Open(path, RunIdentity.Of(builder, study, cancellationToken))
            : null;
        this.steps = steps;
        this.progress = progress;
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
    }

    /// <summary>Waits for all, and stops the rest as soon as one fails.</summary>
    public async Task<T[]> All<T>(IEnumerable<Task<T>> tasks)
    {
        var started = tasks.ToList();
        await foreach (var task in Task.WhenEach(started).ConfigureAwait(false))
        {
            if (task.IsFaulted)
            {
                await stop.CancelAsync().ConfigureAwait(false);
            }
        }

        return await Task.WhenAll(started).ConfigureAwait(false);
    }

    /// <param name="name">Tells the solve from the study's others.</param>
    /// <param name="builder">The solve.</param>
    /// <param name="followers">The solves that wait for this one.</param>
    /// <param name="isFinal">False of an outcome that a later run should go on from; by default, none is.</param>
    public async Task<SolveOutcome> SolveAsync(
        string name,
        PlannerBuilder builder,
        int followers = 0,
        Func<SolveOutcome, bool>? isFinal = null
    )
    {
        if (checkpoint?.Finished(name) is not { } outcome)
        {
            outcome = await (
                builder.Workers is { } workers ? SolveThere(workers) : InTurn(() => SolveHere(name, builder))
            ).ConfigureAwait(false);
            stop.Token.ThrowIfCancellationRequested();
            if (isFinal?.Invoke(outcome) ?? true)
            {
                checkpoint?.Finish(name, outcome);
            }
        }

        progress?.Report(new StudyProgress($"{name} is solved", Interlocked.Increment(ref done), steps));
        return outcome;

        Task<SolveOutcome> SolveThere(IWorkers workers)
        {
            progress?.Report(new StudyProgress($"{name} goes to the workers", done, steps));
            return workers.SolveAsync(builder, followers, stop.Token);
        }
    }

    /// <summary>The cost of a plan; null if its ambiguity set is empty.</summary>
    public async Task<double?> CostAsync(PlannerBuilder builder, Plan plan)
    {
        try
        {
            return (await (builder.Workers is null ? InTurn(Evaluate) : Evaluate()).ConfigureAwait(false)).TotalCost;
        }
        catch (NoPlanException)
        {
            return null;
        }

        Task<PlanningResult> Evaluate() => builder.EvaluateAsync(plan, stop.Token);
    }

    public void Dispose()
    {
        turn.Dispose();
        stop.Dispose();
    }

    private Task<SolveOutcome> SolveHere(string name, PlannerBuilder builder) =>
        builder
            .With(builder.Settings with { Checkpoint = checkpoint?.For(name) })
            .TrySolveAsync(
                new Relay<SolveProgress>(now => progress?.Report(new StudyProgress(name, done, steps, now))),
                stop.Token
            );

    private async Task<T> InTurn<T>(Func<Task<T>> work)
    {
        await turn.WaitAsync(stop.Token).ConfigureAwait(false);
        try
        {
            return await work().ConfigureAwait(false);
        }
        finally
        {
            turn.Release();
        }
    }
}
