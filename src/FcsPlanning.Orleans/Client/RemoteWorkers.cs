using System.Collections.Concurrent;
using System.Text.Json;
using FcsPlanning.IO;

namespace FcsPlanning.Clustering;

/// <summary>Gives each whole solve or assessment to the first worker that is free, and to another if that one is lost.</summary>
internal sealed class RemoteWorkers(Roster roster) : IWorkers
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(25);

    private readonly ConcurrentDictionary<Guid, int> followersOfWaiting = [];

    public ISubproblemPool PoolFor(PlannerBuilder builder) =>
        new RemotePool(roster, ProblemSpec.Of(builder, CancellationToken.None));

    public async Task<SolveOutcome> SolveAsync(
        PlannerBuilder builder,
        int followers,
        CancellationToken cancellationToken
    )
    {
        var problem = ProblemSpec.Of(builder, cancellationToken);
        var search = SearchSpec.Of(builder.Settings);
        return await RunAsync<SolveOutcome>(
                (grain, client, job) => grain.Solve(client, job, problem, search),
                followers,
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    public async Task<Assessment> AssessAsync(
        PlannerBuilder builder,
        Plan plan,
        Sampling sampling,
        CancellationToken cancellationToken
    )
    {
        var problem = ProblemSpec.Of(builder, cancellationToken);
        var planJson = JsonSerializer.Serialize(plan, JsonFile.Options);
        return await RunAsync<Assessment>(
                (grain, client, job) => grain.Assess(client, job, problem, planJson, sampling.Draws, sampling.Seed),
                followers: 0,
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    public async Task<BusinessCase> AppraiseAsync(
        PlannerBuilder builder,
        PlanningResult result,
        double? pricePerKwh,
        CancellationToken cancellationToken
    )
    {
        var problem = ProblemSpec.Of(builder, cancellationToken);
        var resultJson = JsonSerializer.Serialize(result with { Adoption = [], Convergence = [] }, JsonFile.Options);
        return await RunAsync<BusinessCase>(
                (grain, client, job) => grain.Appraise(client, job, problem, resultJson, pricePerKwh),
                followers: 0,
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    private async Task<T> RunAsync<T>(
        Func<IWorkerGrain, Guid, Guid, Task<Reply>> call,
        int followers,
        CancellationToken cancellationToken
    )
    {
        while (true)
        {
            var free = await TakeTurnAsync(followers, cancellationToken).ConfigureAwait(false);
            try
            {
                var reply = await free.CallAsync(call, cancellationToken).ConfigureAwait(false);
                if (reply?.Outcome is { } outcome)
                {
                    return JsonSerializer.Deserialize<T>(outcome, JsonFile.Options)!;
                }
            }
            finally
            {
                free.Turn.Release();
            }
        }
    }

    /// <summary>Long chains go first, lest a study end on one of them while the other workers stand idle.</summary>
    private async Task<WorkerLink> TakeTurnAsync(int followers, CancellationToken cancellationToken)
    {
        var ticket = Guid.NewGuid();
        followersOfWaiting[ticket] = followers;
        try
        {
            while (true)
            {
                roster.ThrowIfEmpty();
                var isNext = followers == followersOfWaiting.Values.Max();
                if (isNext && roster.Live.Find(link => link.Turn.Wait(0, cancellationToken)) is { } free)
                {
                    return free;
                }

                await Task.Delay(Pause, cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            followersOfWaiting.TryRemove(ticket, out _);
        }
    }
}
