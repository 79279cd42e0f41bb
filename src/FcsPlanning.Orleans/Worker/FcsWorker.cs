using System.Net.Sockets;
using Orleans.Configuration;
using StackExchange.Redis;

namespace FcsPlanning.Clustering;

/// <summary>A running Orleans silo that takes solves and batches of operating LPs.</summary>
public sealed class FcsWorker : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly IHost host;

    private FcsWorker(IHost host) => this.host = host;

    /// <summary>Starts a worker, and returns once it has joined its cluster.</summary>
    /// <exception cref="InputException">An option is wrong, or an address other than loopback has no certificate.</exception>
    /// <exception cref="ClusterException">Its port is taken, or the cluster cannot be reached.</exception>
    public static async Task<FcsWorker> StartAsync(WorkerOptions options, CancellationToken cancellationToken = default)
    {
        var listen = Transport.Resolve(options.Listen, options.Certificate);
        Check(options);
        using var gatewayProbe = Occupy(listen);
        using var siloProbe = Occupy(new IPEndPoint(listen.Address, options.SiloPort ?? 0));
        var silo = (IPEndPoint)siloProbe.LocalEndPoint!;
        var primary =
            options.Redis is not null ? null
            : options.Join is null ? silo
            : await PrimaryOf(options, cancellationToken).ConfigureAwait(false);
        var builder = Transport.NewHost(options.Logs);
        builder.Services.AddSingleton(services => new WorkerJobs(
            options,
            primary?.ToString(),
            services.GetRequiredService<Microsoft.Extensions.Logging.ILogger<FcsWorker>>()
        ));
        builder.UseOrleans(orleans => Configure(orleans, options, listen, silo, primary));
        var host = builder.Build();
        gatewayProbe.Close();
        siloProbe.Close();
        try
        {
            await host.StartAsync(cancellationToken).WaitAsync(Patience, cancellationToken).ConfigureAwait(false);
            return new FcsWorker(host);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            var cluster = options.Redis is { } redis
                ? $"Redis at {ConfigurationOptions.Parse(redis).EndPoints[0]}"
                : options.Join ?? "its cluster";
            throw new ClusterException(
                $"The worker at {options.Listen} could not join through {cluster}. Check that it runs and can be reached. {error.GetBaseException().Message}",
                error
            );
        }
    }

    /// <summary>Leaves the cluster. Clients give its unfinished work to others.</summary>
    public async ValueTask DisposeAsync()
    {
        using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        host.Services.GetRequiredService<WorkerJobs>().Dispose();
        await host.StopAsync(soon.Token).WaitAsync(soon.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(host.Dispose, CancellationToken.None)
            .WaitAsync(soon.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static void Check(WorkerOptions options)
    {
        FaultList faults = [];
        faults.Within("threads", options.Threads, 1, 1024);
        faults.Within("silo port", options.SiloPort, 1, IPEndPoint.MaxPort);
        if (options is { Join: not null, Redis: not null })
        {
            faults.Add("join", "Workers find each other through Redis. Give either Redis or a worker to join.");
        }

        try
        {
            _ = options.Redis is null ? null : ConfigurationOptions.Parse(options.Redis).EndPoints[0];
        }
        catch (ArgumentException)
        {
            faults.Add("redis", "It is not a connection string. Give one such as 127.0.0.1:6379.");
        }

        faults.ThrowIfAny();
    }

    private static Socket Occupy(IPEndPoint endpoint)
    {
        var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(endpoint);
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new ClusterException(
                $"The worker cannot listen on {endpoint}: {error.Message}. Choose a free port on one of this machine's addresses.",
                error
            );
        }
    }

    private static async Task<IPEndPoint> PrimaryOf(WorkerOptions options, CancellationToken cancellationToken)
    {
        using var link = await WorkerLink
            .OpenPatientlyAsync(options.Join!, options.Certificate, cancellationToken)
            .ConfigureAwait(false);
        return IPEndPoint.Parse(
            link.Greeting.Primary
                ?? throw new InputException(
                    $"worker {options.Join}",
                    "Its cluster is kept in Redis. Give the same Redis server instead of joining it."
                )
        );
    }

    private static void Configure(
        ISiloBuilder orleans,
        WorkerOptions options,
        IPEndPoint listen,
        IPEndPoint silo,
        IPEndPoint? primary
    )
    {
        // The name is how clients learn each member's address.
        orleans.Configure<SiloOptions>(named => named.SiloName = listen.ToString());
        orleans.ConfigureEndpoints(listen.Address, silo.Port, listen.Port, listenOnAnyHostAddress: false);
        orleans.Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = 300 << 20);
        orleans.Configure<ClusterMembershipOptions>(membership =>
        {
            (membership.ProbeTimeout, membership.NumMissedProbesLimit, membership.NumVotesForDeathDeclaration) = (
                TimeSpan.FromSeconds(3),
                3,
                1
            );
            (membership.TableRefreshTimeout, membership.IAmAliveTablePublishTimeout) = (
                TimeSpan.FromSeconds(5),
                TimeSpan.FromSeconds(5)
            );
        });
        if (primary is null)
        {
            orleans.UseRedisClustering(redis =>
                redis.ConfigurationOptions = ConfigurationOptions.Parse(options.Redis!)
            );
        }
        else
        {
            orleans.UseDevelopmentClustering(primary);
        }

        if (Transport.TlsOf(options.Certificate) is { } secure)
        {
            orleans.UseTls(secure);
        }
    }
}
