using System.Collections.Concurrent;
using System.Security.Cryptography.X509Certificates;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace FcsPlanning.Clustering;

/// <summary>
/// An Orleans client of one worker's gateway. One client for all would relay calls through any gateway, so that a frozen worker
/// would hold up the work of the others.
/// </summary>
internal sealed class WorkerLink : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(12);

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(0.5);

    private readonly IHost host;
    private readonly Guid client = Guid.NewGuid();
    private readonly ConcurrentDictionary<Guid, bool> jobs = [];
    private readonly CancellationTokenSource lost = new();

    private WorkerLink(string address, IHost host)
    {
        Address = address;
        this.host = host;
    }

    public string Address { get; }

    public Greeting Greeting { get; private set; } = new(1, [], null);

    public bool IsLost => lost.IsCancellationRequested;

    /// <summary>Held while the worker runs a whole solve.</summary>
    public SemaphoreSlim Turn { get; } = new(1);

    private IWorkerGrain Grain => host.Services.GetRequiredService<IClusterClient>().GetGrain<IWorkerGrain>(0);

    /// <summary>Keeps trying for a while, since the worker may still be starting.</summary>
    public static async Task<WorkerLink> OpenPatientlyAsync(
        string address,
        X509Certificate2? certificate,
        CancellationToken cancellationToken
    )
    {
        var endpoint = Transport.Resolve(address, certificate);
        var deadline = DateTime.UtcNow + Patience;
        while (DateTime.UtcNow < deadline)
        {
            if (
                await TryOpenAsync(endpoint, Transport.TlsOf(certificate), cancellationToken).ConfigureAwait(false) is
                { } link
            )
            {
                return link;
            }

            await Task.Delay(RetryPause, cancellationToken).ConfigureAwait(false);
        }

        throw new ClusterException(
            $"No worker can be reached at {address}. Start one with 'fcsplan worker --listen {address}', or check that both sides use the same certificate, or both none."
        );
    }

    public static async Task<WorkerLink?> TryOpenAsync(
        IPEndPoint endpoint,
        Action<TlsOptions>? secure,
        CancellationToken cancellationToken
    )
    {
        var builder = Transport.NewHost(logs: null);
        builder.UseOrleansClient(orleans =>
        {
            orleans.UseStaticClustering(endpoint).UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            orleans.Configure<ClientMessagingOptions>(messaging =>
            {
                messaging.ResponseTimeout = Transport.ResponseTimeout;
                messaging.MaxMessageBodySize = Transport.MostMessageBytes;
            });
            if (secure is not null)
            {
                orleans.UseTls(secure);
            }
        });
        var link = new WorkerLink(endpoint.ToString(), builder.Build());
        var start = link.host.StartAsync(cancellationToken).WaitAsync(Transport.ResponseTimeout, cancellationToken);
        await start.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (start.IsCompletedSuccessfully ? link.GreetAsync() : link.lost.CancelAsync()).ConfigureAwait(false);
        if (link.IsLost)
        {
            link.Dispose();
        }

        return link.IsLost ? null : link;
    }

    /// <summary>Renews the jobs' leases. A worker that does not answer within Orleans' timeout is lost.</summary>
    public async Task GreetAsync()
    {
        try
        {
            Greeting = await Grain
                .Greet(client, [.. jobs.Keys])
                .WaitAsync(Transport.ResponseTimeout)
                .ConfigureAwait(false);
        }
        catch (Exception)
        {
            await lost.CancelAsync().ConfigureAwait(false);
        }
    }

    /// <summary>The worker's reply; null if it was lost first, in which case whatever it may still send is never read.</summary>
    public async Task<Reply?> CallAsync(
        Func<IWorkerGrain, Guid, Guid, Task<Reply>> call,
        CancellationToken cancellationToken
    )
    {
        var job = Guid.NewGuid();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(lost.Token, cancellationToken);
        Reply reply;
        try
        {
            jobs[job] = true;
            reply = await call(Grain, client, job).WaitAsync(either.Token).ConfigureAwait(false);
        }
        catch (Exception) when (!cancellationToken.IsCancellationRequested)
        {
            await lost.CancelAsync().ConfigureAwait(false);
            return null;
        }
        finally
        {
            jobs.TryRemove(job, out _);
        }

        return reply.Fault is not { } fault
            ? reply
            : throw (
                reply.IsInputFault
                    ? new InputException($"worker {Address}", fault)
                    : new SolverException($"The worker at {Address} failed: {fault}")
            );
    }

    /// <summary>Closes in the background, since a frozen peer can hold that up for long.</summary>
    public void Dispose()
    {
        lost.Cancel();
        _ = Task.Run(async () =>
        {
            using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await host.StopAsync(soon.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        });
    }
}
