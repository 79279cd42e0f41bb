namespace FcsPlanning.Benders;

/// <summary>The tree's workers, each of which lives on one of the team's threads.</summary>
internal sealed class TreeWorkers : IDisposable
{
    // More would mostly explore nodes that a better plan is about to prune.
    private const int MostWorkers = 8;

    private readonly SolverTeam team;

    public TreeWorkers(SolveContext context, Decomposition decomposition, SharedState shared)
    {
        team = context.Team;
        All = SolverThread.Wait(Enumerable.Range(0, Math.Min(team.Size, MostWorkers)).Select(Start));

        Task<TreeWorker> Start(int number) =>
            team.Start(number, solver => new TreeWorker(
                decomposition,
                shared,
                solver,
                number,
                context.CancellationToken
            ));
    }

    public TreeWorker[] All { get; }

    public IEnumerable<TreeNode> PausedNodes => All.Select(worker => worker.Plunge).OfType<TreeNode>();

    /// <summary>Gives all sitings that wait for their chargers to the last worker, so that the best is always the next.</summary>
    public void GatherPostponedSitings()
    {
        foreach (var worker in All[..^1])
        {
            All[^1].Dives.Chargers.TakePostponed(worker.Dives.Chargers);
        }
    }

    public T WithFirstMaster<T>(Func<MasterProblem, T> job)
    {
        var master = All[0].Master;
        var running = team.Start(0, _ =>
        {
            master.FollowWindows();
            return job(master);
        });
        return running.GetAwaiter().GetResult();
    }

    public T[] WithEach<T>(Func<TreeWorker, int, T> job) =>
        SolverThread.Wait(All.Select((worker, k) => team.Start(k, _ => job(worker, k))));

    public void Dispose() =>
        Task.WhenAll(All.Select((worker, k) => team.Start(k, worker.Dispose))).GetAwaiter().GetResult();
}
