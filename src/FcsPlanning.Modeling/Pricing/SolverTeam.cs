namespace FcsPlanning.Modeling;

/// <summary>Solves operating LPs in batches, here or on other machines.</summary>
internal interface IOperatingPool
{
    /// <returns>For each period and day asked for, one result per scenario.</returns>
    BlockResult[][] Price(
        IReadOnlyList<(int Period, int Day)> batch,
        double[] point,
        bool withCuts,
        Action? dayDone,
        CancellationToken cancellationToken
    );

    /// <exception cref="IOException">The machines behind the pool are gone.</exception>
    void ThrowIfLost() { }
}

/// <summary>
/// Dedicated threads, each with its own warm LPs. A piece of work always goes to the same thread, never to whichever is idle,
/// so that each solver sees the same history, and gives the same answer, on every run.
/// </summary>
internal sealed class SolverTeam : IOperatingPool, IDisposable
{
    private readonly int days;
    private readonly (SolverThread Thread, OperatingWorker Worker)[] members;

    public SolverTeam(PlanningProblem problem, ISolver solver, int threads)
    {
        days = problem.Days.Length;
        members =
        [
            .. Enumerable.Range(0, threads).Select(_ => (new SolverThread(), new OperatingWorker(problem, solver))),
        ];
    }

    public int Size => members.Length;

    public BlockResult[][] Price(
        IReadOnlyList<(int Period, int Day)> batch,
        double[] point,
        bool withCuts,
        Action? dayDone,
        CancellationToken cancellationToken
    ) => ForDays(batch, (worker, unit) =>
        {
            var scenarios = worker.Price(unit.Period, unit.Day, point, withCuts, cancellationToken);
            dayDone?.Invoke();
            return scenarios;
        });

    public T[] ForDays<T>(
        IReadOnlyList<(int Period, int Day)> batch,
        Func<OperatingWorker, (int Period, int Day), T> job
    ) => Wait(batch.Select(unit => Start(unit.Period * days + unit.Day, worker => job(worker, unit))));

    /// <summary>Queues a job on a member; numbers past the last wrap around.</summary>
    public Task<T> Start<T>(int member, Func<OperatingWorker, T> job)
    {
        var (thread, worker) = members[member % members.Length];
        return thread.Run(() => job(worker));
    }

    /// <summary>Waits for all jobs, even if one fails, so that none is still running afterwards.</summary>
    public static T[] Wait<T>(IEnumerable<Task<T>> jobs) => Task.WhenAll(jobs).GetAwaiter().GetResult();

    public void Dispose()
    {
        var closing = Array.ConvertAll(members, member => member.Thread.Run(member.Worker.Dispose));
        Array.ForEach(members, member => member.Thread.Dispose());
        Task.WaitAll(closing);
    }
}
