using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace FcsPlanning.Clustering;

/// <summary>What workers and clients share: addresses, the host, and mutual TLS.</summary>
internal static class Transport
{
    /// <summary>More than the largest case file that is read.</summary>
    public const int MostMessageBytes = 300 << 20;

    public static TimeSpan ResponseTimeout { get; } = TimeSpan.FromSeconds(8);

    /// <summary>Resolves HOST:PORT, and refuses any but a loopback address without a certificate.</summary>
    public static IPEndPoint Resolve(string address, X509Certificate2? certificate)
    {
        if (
            !Uri.TryCreate($"tcp://{address}", UriKind.Absolute, out var uri)
            || uri.Port < 1
            || uri.PathAndQuery != "/"
            || uri.UserInfo != ""
        )
        {
            throw new InputException(
                $"address '{address}'",
                "Give a host and a port from 1 to 65535, such as 127.0.0.1:11111."
            );
        }

        if (!IPAddress.TryParse(uri.DnsSafeHost, out var host) && uri.IsLoopback)
        {
            host = IPAddress.Loopback;
        }
        if (certificate is null && (host is null || !IPAddress.IsLoopback(host)))
        {
            throw new InputException(
                $"address '{address}'",
                "Any address but loopback requires mutual TLS. Give the cluster's certificate (--certificate), or use 127.0.0.1."
            );
        }

        if (certificate is not null && (!certificate.HasPrivateKey || !IsCurrent(certificate)))
        {
            throw new InputException(
                "certificate",
                "It has no private key, or is not valid today. Give a current PKCS#12 file that holds the key."
            );
        }

        if (certificate is not null && !ServesBothSides(certificate))
        {
            throw new InputException(
                "certificate",
                "Its extended key usage does not allow both server and client authentication, and each worker is both. Give one that allows both, or that names no usage."
            );
        }

        try
        {
            host ??= Dns.GetHostAddresses(uri.DnsSafeHost).OrderBy(found => found.AddressFamily).First();
        }
        catch (SocketException error)
        {
            throw new ClusterException($"The host of {address} was not found. Check its name.", error);
        }

        return host.Equals(IPAddress.Any) || host.Equals(IPAddress.IPv6Any)
            ? throw new InputException(
                $"address '{address}'",
                "Others must be able to reach it. Give one of the machine's own addresses."
            )
            : new IPEndPoint(host, uri.Port);
    }

    /// <summary>A host that reads no settings from files or the environment, and leaves signals to its owner.</summary>
    public static HostApplicationBuilder NewHost(ILoggerFactory? logs)
    {
        var host = Host.CreateEmptyApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
        );
        host.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        host.Services.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "fcsplanning-1");
        if (logs is not null)
        {
            host.Services.AddSingleton(logs);
        }

        return host;
    }

    /// <summary>Both sides must show the same certificate, so no authority and no host name is trusted.</summary>
    public static Action<TlsOptions>? TlsOf(X509Certificate2? certificate) =>
        certificate is null
            ? null
            : tls =>
            {
                tls.LocalCertificate = certificate;
                tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
                tls.RemoteCertificateValidation = (shown, _, _) =>
                    shown is not null
                    && CryptographicOperations.FixedTimeEquals(shown.RawData, certificate.RawData)
                    && IsCurrent(shown);
                tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "fcsplanning";
            };

    private static bool ServesBothSides(X509Certificate2 certificate)
    {
        const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
        const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";
        var extensions = certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().ToList();
        var usages = extensions
            .SelectMany(extension => extension.EnhancedKeyUsages.Cast<Oid>())
            .Select(usage => usage.Value)
            .ToList();
        return extensions.Count == 0
            || (usages.Contains(ServerAuthentication) && usages.Contains(ClientAuthentication));
    }

    private static bool IsCurrent(X509Certificate2 certificate) =>
        certificate.NotBefore <= DateTime.Now && DateTime.Now <= certificate.NotAfter;

    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
