namespace FcsPlanning.Benders;

/// <summary>The explorers, each of which lives on one of the team's threads.</summary>
internal sealed class Crew : IDisposable
{
    // More would mostly explore nodes that a better plan is about to close.
    private const int MostExplorers = 8;

    private readonly SolverTeam team;

    public Crew(SolveContext context, Decomposition parts, Knowledge knowledge)
    {
        team = context.Team;
        Members = SolverTeam.Wait(
            Enumerable
                .Range(0, Math.Min(team.Size, MostExplorers))
                .Select(k =>
                    team.Start(k, worker => new Explorer(parts, knowledge, worker, k, context.CancellationToken))
                )
        );
    }

    public Explorer[] Members { get; }

    public T WithFirst<T>(Func<MasterProblem, T> job) =>
        team.Start(0, _ =>
            {
                Members[0].Master.FollowWindows();
                return job(Members[0].Master);
            })
            .GetAwaiter()
            .GetResult();

    public T[] WithEach<T>(Func<Explorer, int, T> job) =>
        SolverTeam.Wait(Members.Select((member, k) => team.Start(k, _ => job(member, k))));

    public void Dispose() =>
        WithEach(
            (member, _) =>
            {
                member.Dispose();
                return true;
            }
        );
}
