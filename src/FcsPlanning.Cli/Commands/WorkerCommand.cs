using FcsPlanning.Clustering;
using Microsoft.Extensions.Logging;

namespace FcsPlanning.Cli;

internal static class WorkerCommand
{
    public static Command Create(Terminal terminal)
    {
        var listen = new Option<string>("--listen")
        {
            Description = "The address for clients and joining workers.",
            DefaultValueFactory = _ => "127.0.0.1:11111",
            HelpName = "HOST:PORT",
        };
        var join = new Option<string?>("--join")
        {
            Description = "A running worker whose cluster to join.",
            HelpName = "HOST:PORT",
        };
        var redis = new Option<string?>("--redis")
        {
            Description = "A Redis connection string; workers that share it form a cluster.",
            HelpName = "HOST:PORT",
        };
        var siloPort = new Option<int?>("--silo-port")
        {
            Description = "The port on which workers talk among themselves; any free one by default.",
            HelpName = "PORT",
        };
        var threads = new Option<int?>("--threads")
        {
            Description = "The cores to use; all by default.",
            HelpName = "N",
        };
        var verbose = new Option<bool>("--verbose") { Description = "Log what Orleans and the worker do." };
        var certificateFile = ClusterOptions.CertificateOption();
        var command = new Command("worker", "Take solves and operating LPs from clients, until Ctrl+C.")
        {
            listen,
            join,
            redis,
            siloPort,
            certificateFile,
            threads,
            verbose,
        };
        command.SetAction(
            async (line, cancellationToken) =>
            {
                using var certificate = ClusterOptions.LoadCertificate(line.GetValue(certificateFile));
                using var logs = new LoggerFactory([
                    new TerminalLogger(terminal, line.GetValue(verbose) ? LogLevel.Information : LogLevel.Critical),
                ]);
                var options = new WorkerOptions
                {
                    Listen = line.GetRequiredValue(listen),
                    Join = line.GetValue(join),
                    Redis = line.GetValue(redis),
                    SiloPort = line.GetValue(siloPort),
                    Certificate = certificate,
                    Threads = line.GetValue(threads) ?? Environment.ProcessorCount,
                    Catalog = MachineOptions.Solvers.Aggregate(WorkerCatalog.BuiltIn, (catalog, solver) =>
                        catalog.With(solver)
                    ),
                    Logs = logs,
                };
                await using var worker = await FcsWorker.StartAsync(options, cancellationToken);
                terminal.Say(
                    $"The worker is listening on {options.Listen}{(certificate is null ? "" : ", with mutual TLS")}."
                );
                await Task.Delay(Timeout.Infinite, cancellationToken)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        );
        return command;
    }
}
