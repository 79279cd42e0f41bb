namespace FcsPlanning.Clustering;

/// <summary>
/// Shares a batch of days out among the workers. A day goes back to the worker that has it warm, unless another would stand idle.
/// Each result has one slot, so a day that is priced twice after a failure still counts once.
/// </summary>
internal sealed class RemotePool(Roster roster, ProblemSpec problem) : ISubproblemPool
{
    // One call waits at the worker while another runs, which hides the network.
    private const int CallsInFlight = 2;

    private readonly string key = problem.ComputeKey();
    private readonly Dictionary<(int Period, int Day), string> owners = [];

    public void ThrowIfLost() => roster.ThrowIfEmpty();

    public SubproblemResult[][] Price(
        IReadOnlyList<(int Period, int Day)> batch,
        double[] point,
        bool withCuts,
        Action? dayDone,
        CancellationToken cancellationToken
    )
    {
        var results = new SubproblemResult[batch.Count][];
        List<int> waiting = [.. Enumerable.Range(0, batch.Count)];
        List<(WorkerLink Link, List<int> Pieces, Task<Reply?> Reply)> calls = [];
        while (waiting.Count + calls.Count > 0)
        {
            roster.ThrowIfEmpty();
            var live = roster.Live;
            foreach (
                var (link, depth) in Enumerable
                    .Range(0, CallsInFlight)
                    .SelectMany(depth => live.Select(link => (link, depth)))
            )
            {
                if (
                    calls.Count(call => call.Link == link) <= depth
                    && Take(waiting, batch, link, live.Count) is { Count: > 0 } pieces
                )
                {
                    calls.Add(
                        (
                            link,
                            pieces,
                            Send(
                                link,
                                new Batch(
                                    key,
                                    null,
                                    [.. pieces.Select(k => batch[k].Period)],
                                    [.. pieces.Select(k => batch[k].Day)],
                                    point,
                                    withCuts
                                ),
                                cancellationToken
                            )
                        )
                    );
                }
            }

            Task.WaitAny([.. calls.Select(call => call.Reply), Task.Delay(200, cancellationToken)], cancellationToken);
            foreach (var call in calls.FindAll(call => call.Reply.IsCompleted))
            {
                calls.Remove(call);
                var blocks = call.Reply.GetAwaiter().GetResult()?.Blocks;
                waiting.InsertRange(0, blocks is null ? call.Pieces : []);
                foreach (var (k, scenarios) in call.Pieces.Zip(blocks ?? []))
                {
                    results[k] = Array.ConvertAll(scenarios, block => block.ToResult());
                    dayDone?.Invoke();
                }
            }
        }

        return results;
    }

    /// <summary>Enough pieces for the worker's threads. While there is plenty, a day's periods stay together, since they share one model.</summary>
    private List<int> Take(List<int> waiting, IReadOnlyList<(int Period, int Day)> batch, WorkerLink link, int workers)
    {
        // Its own days first, then those that nobody has warm.
        var ranked = waiting
            .OrderBy(k => owners.GetValueOrDefault(batch[k]) != link.Address)
            .ThenBy(k => owners.ContainsKey(batch[k]))
            .ToList();
        var count = Math.Min(ranked.Count, link.Greeting.Threads);
        while (
            count < ranked.Count
            && batch[ranked[count]].Day == batch[ranked[count - 1]].Day
            && ranked.Count > 4 * workers * count
        )
        {
            count++;
        }

        var pieces = ranked[..count];
        pieces.ForEach(k => owners[batch[k]] = link.Address);
        waiting.RemoveAll(pieces.Contains);
        return pieces;
    }

    private async Task<Reply?> Send(WorkerLink link, Batch batch, CancellationToken cancellationToken)
    {
        var reply = await link.CallAsync((grain, client, job) => grain.Price(client, job, batch), cancellationToken)
            .ConfigureAwait(false);
        return reply is { NeedsProblem: true }
            ? await Send(link, batch with { Problem = problem }, cancellationToken).ConfigureAwait(false)
            : reply;
    }
}
