using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcsPlanning.Clustering;

/// <summary>A connection to a cluster of workers, which follows them as they join and fail. Safe to share between threads.</summary>
public sealed class FcsCluster : IDisposable
{
    private readonly Roster roster;

    private FcsCluster(Roster roster) => this.roster = roster;

    /// <summary>The addresses of the workers that answer now.</summary>
    public IReadOnlyList<string> Workers => [.. roster.Live.Select(link => link.Address)];

    internal Roster Roster => roster;

    /// <summary>Connects through any running worker.</summary>
    /// <param name="address">That worker's HOST:PORT.</param>
    /// <param name="certificate">The cluster's certificate with its key, which any but a loopback address needs.</param>
    /// <param name="logger">Told of workers that come and go.</param>
    /// <param name="cancellationToken">Stops the attempt.</param>
    /// <exception cref="ClusterException">No worker answers there.</exception>
    public static async Task<FcsCluster> ConnectAsync(
        string address,
        X509Certificate2? certificate = null,
        ILogger? logger = null,
        CancellationToken cancellationToken = default
    )
    {
        var roster = new Roster(address, certificate, logger ?? NullLogger.Instance);
        await roster.StartAsync(cancellationToken).ConfigureAwait(false);
        return new FcsCluster(roster);
    }

    /// <summary>Disconnects. The workers drop what they were still doing for this connection.</summary>
    public void Dispose() => roster.Dispose();
}

/// <summary>Adds clusters to the builder.</summary>
public static class ClusterExtensions
{
    /// <summary>Sends the solves of studies, and the operating LPs that price plans, to the workers.</summary>
    public static PlannerBuilder UseCluster(this PlannerBuilder builder, FcsCluster cluster)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(cluster);
        return builder.UseWorkers(new RemoteWorkers(cluster.Roster));
    }
}
