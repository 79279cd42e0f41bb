using FcsPlanning.Solvers.Highs;
using Microsoft.Extensions.Logging;

namespace FcsPlanning.Cli;

/// <summary>The options that say what does the work.</summary>
internal sealed class MachineOptions
{
    private readonly Option<string> solver = Inputs.Choice("--solver", "The LP and MIP solver.", "highs");
    private readonly Option<int?> threads = new("--threads") { Description = "The cores to use; all by default.", HelpName = "N" };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Log what the engine does." };

    public MachineOptions(Command command)
    {
        command.Add(solver);
        command.Add(threads);
        command.Add(verbose);
    }

    public PlannerBuilder Apply(ParseResult line, PlannerBuilder builder, Terminal terminal)
    {
        builder = builder.UseSolver(new HighsSolver()).WithThreads(line.GetValue(threads) ?? Environment.ProcessorCount);
        return builder.WithLogger(new TerminalLogger(terminal, line.GetValue(verbose) ? LogLevel.Debug : LogLevel.Warning));
    }
}
