namespace FcsPlanning.Modeling;

/// <summary>
/// Dedicated threads, each with its own <see cref="SubproblemSolver"/>. A piece of work always goes to the same thread, never to
/// whichever is idle, so that each solver sees the same history, and gives the same answer, on every run.
/// </summary>
public sealed class SolverTeam : ISubproblemPool, IDisposable
{
    private readonly int days;
    private readonly (SolverThread Thread, SubproblemSolver Solver)[] members;

    /// <summary>Starts the threads.</summary>
    public SolverTeam(PlanningProblem problem, ISolver solver, int threads)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        days = problem.Days.Length;
        members =
        [
            .. Enumerable.Range(0, threads).Select(_ => (new SolverThread(), new SubproblemSolver(problem, solver))),
        ];
    }

    /// <summary>The number of threads.</summary>
    public int Size => members.Length;

    /// <inheritdoc/>
    public SubproblemResult[][] Price(
        IReadOnlyList<(int Period, int Day)> batch,
        double[] point,
        bool withCuts,
        Action? dayDone,
        CancellationToken cancellationToken
    )
    {
        return ForDays(batch, PriceDay);

        SubproblemResult[] PriceDay(SubproblemSolver solver, (int Period, int Day) unit)
        {
            var scenarios = solver.Price(unit.Period, unit.Day, point, withCuts, cancellationToken);
            dayDone?.Invoke();
            return scenarios;
        }
    }

    /// <summary>Runs a job for each day, on the thread that keeps that day warm, and waits for all.</summary>
    public T[] ForDays<T>(
        IReadOnlyList<(int Period, int Day)> batch,
        Func<SubproblemSolver, (int Period, int Day), T> job
    ) => SolverThread.Wait(batch.Select(unit => Start(unit.Period * days + unit.Day, solver => job(solver, unit))));

    /// <summary>Queues a job on a member; numbers past the last wrap around.</summary>
    public Task<T> Start<T>(int member, Func<SubproblemSolver, T> job)
    {
        var (thread, solver) = members[member % members.Length];
        return thread.Run(() => job(solver));
    }

    /// <summary>Queues a job that has no result.</summary>
    public Task Start(int member, Action job) => members[member % members.Length].Thread.Run(job);

    /// <inheritdoc/>
    public void Dispose()
    {
        var closing = Array.ConvertAll(members, member => member.Thread.Run(member.Solver.Dispose));
        Array.ForEach(members, member => member.Thread.Dispose());
        Task.WaitAll(closing);
    }
}
