using System.Text.Json;
using FcsPlanning.IO;

namespace FcsPlanning.Clustering;

/// <summary>Gives each whole solve to the first worker that is free, and to another if that one is lost.</summary>
internal sealed class RemoteWorkers(Roster roster) : IWorkers
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(25);

    public IOperatingPool PoolFor(PlannerBuilder builder) => new RemotePool(roster, ProblemSpec.Of(builder, CancellationToken.None));

    public async Task<SolveOutcome> SolveAsync(PlannerBuilder builder, CancellationToken cancellationToken)
    {
        var (problem, search) = (ProblemSpec.Of(builder, cancellationToken), SearchSpec.Of(builder.Settings));
        while (true)
        {
            if (roster.Live.Find(link => link.Turn.Wait(0, cancellationToken)) is not { } free)
            {
                roster.ThrowIfEmpty();
                await Task.Delay(Pause, cancellationToken).ConfigureAwait(false);
                continue;
            }

            try
            {
                if (await free.CallAsync((grain, client, job) => grain.Solve(client, job, problem, search), cancellationToken).ConfigureAwait(false) is { Outcome: { } outcome })
                {
                    return JsonSerializer.Deserialize<SolveOutcome>(outcome, JsonFormat.Options)!;
                }
            }
            finally
            {
                free.Turn.Release();
            }
        }
    }
}
