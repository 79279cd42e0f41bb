using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FcsPlanning.Clustering;

namespace FcsPlanning.Cli;

/// <summary>The options that send work to a cluster.</summary>
internal sealed class ClusterOptions
{
    private const string PasswordVariable = "FCSPLAN_CERTIFICATE_PASSWORD";

    private readonly Option<string?> cluster = new("--cluster")
    {
        Description = "Send work to the cluster of the worker at this address.",
        HelpName = "HOST:PORT",
    };
    private readonly Option<string?> certificate = CertificateOption();

    public ClusterOptions(Command command)
    {
        command.Add(cluster);
        command.Add(certificate);
    }

    public static Option<string?> CertificateOption() =>
        new("--certificate")
        {
            Description = $"The cluster's PKCS#12 file, for mutual TLS. Its password is read from {PasswordVariable}.",
            HelpName = "FILE",
        };

    public static X509Certificate2? LoadCertificate(string? path)
    {
        try
        {
            return path is null
                ? null
                : X509CertificateLoader.LoadPkcs12(
                    File.ReadAllBytes(path),
                    Environment.GetEnvironmentVariable(PasswordVariable)
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path!,
                "There is no such file, or it cannot be read. Check the name and the folder."
            );
        }
        catch (CryptographicException)
        {
            throw new InputException(
                path!,
                $"It is not a PKCS#12 file, or its password is wrong. Give a .pfx file, and set {PasswordVariable}."
            );
        }
    }

    public Task<T> RunAsync<T>(
        ParseResult line,
        PlannerBuilder builder,
        Func<PlannerBuilder, Task<T>> work,
        CancellationToken cancellationToken
    ) =>
        line.GetValue(cluster) is { } address
            ? OnCluster(address, line.GetValue(certificate), builder, work, cancellationToken)
            : work(builder);

    private static async Task<T> OnCluster<T>(
        string address,
        string? certificateFile,
        PlannerBuilder builder,
        Func<PlannerBuilder, Task<T>> work,
        CancellationToken cancellationToken
    )
    {
        using var certificate = LoadCertificate(certificateFile);
        using var connection = await FcsCluster.ConnectAsync(
            address,
            certificate,
            builder.Settings.Logger,
            cancellationToken
        );
        return await work(builder.UseCluster(connection));
    }
}
