using FcsPlanning.Solvers;

namespace FcsPlanning.Cli;

/// <summary>Parses a command line, runs it, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class Tool
{
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int NoPlan = 3;

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        var root = new RootCommand("Plans highway fast-charging stations, their solar and storage, and grid upgrades.")
        {
            InitCommand.Create(terminal),
            ImportCommand.Create(terminal),
            SolveCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            ValidateCommand.Create(terminal),
            ComplyCommand.Create(terminal),
            ReportCommand.Create(terminal),
            AssessCommand.Create(terminal),
            OperateCommand.Create(terminal),
            AlternativesCommand.Create(terminal),
            FrontierCommand.Create(terminal),
            BusinessCommand.Create(terminal),
            CompareCommand.Create(terminal),
            SweepCommand.Create(terminal),
            ExportCommand.Create(terminal),
            WorkerCommand.Create(terminal),
        };
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            terminal.Say(
                $"error: {string.Join('\n', parsed.Errors.Select(error => error.Message))}\nRun 'fcsplan {command}--help' for the usage."
            );
            return BadInput;
        }

        try
        {
            var streams = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Messages,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(streams, cancellationToken);
        }
        catch (Exception error)
        {
            var (status, message) = error switch
            {
                InputException => (BadInput, error.Message),
                NoPlanException => (NoPlan, error.Message),
                OperationCanceledException => (
                    NoPlan,
                    "Stopped before there was a result. A checkpoint, or a sweep's --out file, keeps what was done."
                ),
                SolverException or SolveFailedException or IOException => (Failed, error.Message),
                OutOfMemoryException => (
                    Failed,
                    "There is not enough memory. Use fewer threads, trips, scenarios or days."
                ),
                _ => (Failed, $"This is a fault of fcsplan, not of your input. Please report it:\n{error}"),
            };
            terminal.Say($"error: {message}");
            return status;
        }
    }
}
