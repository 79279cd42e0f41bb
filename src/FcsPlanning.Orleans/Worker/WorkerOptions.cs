using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;

namespace FcsPlanning.Clustering;

/// <summary>How a worker runs.</summary>
public sealed record WorkerOptions
{
    /// <summary>HOST:PORT, which clients and joining workers are given. Any but a loopback address needs a certificate.</summary>
    public string Listen { get; init; } = "127.0.0.1:11111";

    /// <summary>A running worker to join, under Orleans' development clustering. With neither this nor Redis, the worker starts a new cluster.</summary>
    public string? Join { get; init; }

    /// <summary>The connection string of a Redis server that holds the membership, so that any worker may fail.</summary>
    public string? Redis { get; init; }

    /// <summary>A second port, on which workers talk among themselves; any free one by default.</summary>
    public int? SiloPort { get; init; }

    /// <summary>The certificate, with its key, that all workers and clients of the cluster hold.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The cores to solve on.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The components and solvers that clients may ask for.</summary>
    public WorkerCatalog Catalog { get; init; } = WorkerCatalog.BuiltIn;

    /// <summary>Where Orleans and the worker log.</summary>
    public ILoggerFactory? Logs { get; init; }
}
