using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Orleans.Configuration;
using StackExchange.Redis;

namespace FcsPlanning.Clustering;

/// <summary>A running Orleans silo that takes solves and batches of operating LPs.</summary>
public sealed partial class FcsWorker : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan RejoinPause = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource leaving = new();
    private readonly Task serving;

    private FcsWorker(IHost host, WorkerOptions options) => serving = ServeAsync(host, options, leaving.Token);

    /// <summary>Starts a worker, and returns once it has joined its cluster. If the others later vote it dead, it joins again.</summary>
    /// <exception cref="InputException">An option is wrong, or an address other than loopback has no certificate.</exception>
    /// <exception cref="ClusterException">Its port is taken, or the cluster cannot be reached.</exception>
    public static async Task<FcsWorker> StartAsync(WorkerOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new(await JoinAsync(options, cancellationToken).ConfigureAwait(false), options);
    }

    /// <summary>Leaves the cluster. Clients give its unfinished work to others.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!serving.IsCompleted)
        {
            await leaving.CancelAsync().ConfigureAwait(false);
            await serving.ConfigureAwait(false);
            leaving.Dispose();
        }
    }

    /// <summary>A silo that is dead stays dead, so the worker goes on as a new one at the same address.</summary>
    private static async Task ServeAsync(IHost first, WorkerOptions options, CancellationToken leaving)
    {
        var logger = options.Logs?.CreateLogger<FcsWorker>() ?? NullLogger<FcsWorker>.Instance;
        var host = first;
        while (host is not null)
        {
            var expulsion = host.Services.GetRequiredService<Expulsion>().Reason;
            await Task.WhenAny(expulsion, Task.Delay(Timeout.Infinite, leaving)).ConfigureAwait(false);
            if (!leaving.IsCancellationRequested)
            {
                LogExpelled(logger, await expulsion.ConfigureAwait(false));
            }

            await StopAsync(host).ConfigureAwait(false);
            host = await RejoinAsync(options, logger, leaving).ConfigureAwait(false);
        }
    }

    /// <summary>Null if the worker leaves first.</summary>
    private static async Task<IHost?> RejoinAsync(WorkerOptions options, ILogger logger, CancellationToken leaving)
    {
        while (!leaving.IsCancellationRequested)
        {
            try
            {
                return await JoinAsync(options, leaving).ConfigureAwait(false);
            }
            catch (Exception error) when (error is ClusterException or InputException or OperationCanceledException)
            {
                LogNotRejoined(logger, error.Message);
                await Task.Delay(RejoinPause, leaving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        return null;
    }

    private static async Task<IHost> JoinAsync(WorkerOptions options, CancellationToken cancellationToken)
    {
        var listen = Transport.Resolve(options.Listen, options.Certificate);
        Check(options);
        using var gatewayProbe = Occupy(listen);
        using var siloProbe = Occupy(new IPEndPoint(listen.Address, options.SiloPort ?? 0));
        var silo = (IPEndPoint)siloProbe.LocalEndPoint!;
        var primary = options switch
        {
            { Redis: not null } => null,
            { Join: null } => silo,
            _ => await PrimaryOf(options, cancellationToken).ConfigureAwait(false),
        };
        var builder = Transport.NewHost(options.Logs);
        builder.Services.AddSingleton(services => new WorkerJobs(
            options,
            primary?.ToString(),
            services.GetRequiredService<ILogger<FcsWorker>>()
        ));
        builder.UseOrleans(orleans => Configure(orleans, options, listen, silo, primary));
        builder.Services.AddSingleton<Expulsion>();
        builder.Services.AddSingleton<IFatalErrorHandler>(services => services.GetRequiredService<Expulsion>());
        var host = builder.Build();
        gatewayProbe.Close();
        siloProbe.Close();
        try
        {
            await host.StartAsync(cancellationToken).WaitAsync(Patience, cancellationToken).ConfigureAwait(false);
            return host;
        }
        catch (Exception error)
        {
            await StopAsync(host).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            var cluster = options.Redis is { } redis
                ? $"Redis at {ConfigurationOptions.Parse(redis).EndPoints[0]}"
                : options.Join ?? "its cluster";
            throw new ClusterException(
                $"The worker at {options.Listen} could not join through {cluster}. Check that it runs and can be reached. {error.GetBaseException().Message}",
                error
            );
        }
    }

    private static async Task StopAsync(IHost host)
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

        if (options.Redis is not null && !IsConnectionString(options.Redis))
        {
            faults.Add("redis", "It is not a connection string. Give one such as 127.0.0.1:6379.");
        }

        faults.ThrowIfAny();
    }

    private static bool IsConnectionString(string redis)
    {
        try
        {
            return ConfigurationOptions.Parse(redis).EndPoints.Count > 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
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
        orleans.Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = Transport.MostMessageBytes);
        orleans.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.ProbeTimeout = TimeSpan.FromSeconds(3);
            membership.NumMissedProbesLimit = 3;
            membership.NumVotesForDeathDeclaration = 1;
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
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

    [LoggerMessage(LogLevel.Critical, "The worker is out of its cluster, and joins again: {Reason}")]
    private static partial void LogExpelled(ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "The worker could not join again yet: {Reason}")]
    private static partial void LogNotRejoined(ILogger logger, string reason);
}
