using System.Collections.Concurrent;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;

namespace FcsPlanning.Clustering;

/// <summary>Keeps a link to each worker that Orleans' membership lists as active, for as long as it answers.</summary>
internal sealed partial class Roster(string seed, X509Certificate2? certificate, ILogger logger) : IDisposable
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);

    // Long enough for a worker to be started again at the same address.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(6);

    private readonly ConcurrentDictionary<string, WorkerLink> links = [];
    private readonly ConcurrentDictionary<string, bool> followed = [];
    private readonly CancellationTokenSource closed = new();
    private long lastAliveAt = Environment.TickCount64;

    public List<WorkerLink> Live =>
        [.. links.Values.Where(link => !link.IsLost).OrderBy(link => link.Address, StringComparer.Ordinal)];

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var first = await WorkerLink.OpenPatientlyAsync(seed, certificate, cancellationToken).ConfigureAwait(false);
        followed[first.Address] = true;
        _ = Follow(first.Address, first);

        // The first round is shared out better if the others are there for it.
        for (var waited = 0; waited < 100 && links.Count < first.Greeting.Members.Length; waited++)
        {
            await Task.Delay(20, cancellationToken).ConfigureAwait(false);
        }
    }

    public void ThrowIfEmpty()
    {
        if (
            Live.Count == 0
            && (
                closed.IsCancellationRequested
                || Environment.TickCount64 - Interlocked.Read(ref lastAliveAt) > Grace.TotalMilliseconds
            )
        )
        {
            throw new ClusterException(
                $"No worker is left in the cluster at {seed}; tried {string.Join(", ", followed.Keys.Order(StringComparer.Ordinal))}. Start one again, or go on without the cluster."
            );
        }
    }

    public void Dispose()
    {
        closed.Cancel();
        links.Values.ToList().ForEach(link => link.Dispose());
    }

    private async Task Follow(string address, WorkerLink? link)
    {
        while (!closed.IsCancellationRequested)
        {
            using var opened = link ?? await TryOpenAsync(address).ConfigureAwait(false);
            link = null;
            if (opened is not null)
            {
                links[address] = opened;
                await Watch(opened).ConfigureAwait(false);
            }

            await Task.Delay(2 * Beat, closed.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A worker that the others no longer list is not tried.</summary>
    private async Task<WorkerLink?> TryOpenAsync(string address)
    {
        var live = Live;
        var isListed = live.Count == 0 || live.Exists(other => other.Greeting.Members.Contains(address));
        return isListed
            ? await WorkerLink
                .TryOpenAsync(IPEndPoint.Parse(address), Transport.TlsOf(certificate), closed.Token)
                .ConfigureAwait(false)
            : null;
    }

    /// <summary>Without mutual TLS, only loopback addresses are.</summary>
    private bool IsAllowed(string address) =>
        IPEndPoint.TryParse(address, out var endpoint)
        && (certificate is not null || IPAddress.IsLoopback(endpoint.Address));

    private async Task Watch(WorkerLink link)
    {
        LogJoined(logger, link.Address, link.Greeting.Threads);
        while (!link.IsLost && !closed.IsCancellationRequested)
        {
            Interlocked.Exchange(ref lastAliveAt, Environment.TickCount64);
            foreach (var member in link.Greeting.Members.Where(IsAllowed))
            {
                if (followed.TryAdd(member, true))
                {
                    _ = Task.Run(() => Follow(member, link: null));
                }
            }

            await Task.Delay(Beat, closed.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await link.GreetAsync().ConfigureAwait(false);
        }

        if (!closed.IsCancellationRequested)
        {
            LogLost(logger, link.Address);
        }
    }

    [LoggerMessage(LogLevel.Information, "The worker at {Address} takes work on {Threads} threads")]
    private static partial void LogJoined(ILogger logger, string address, int threads);

    [LoggerMessage(LogLevel.Warning, "The worker at {Address} does not answer. Its work goes to the others.")]
    private static partial void LogLost(ILogger logger, string address);
}
