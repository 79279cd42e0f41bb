using FcsPlanning.Solvers;
using FcsPlanning.Solvers.Highs;
using FcsPlanning.Solvers.OrTools;
using Microsoft.Extensions.Logging;

namespace FcsPlanning.Cli;

/// <summary>The options that say what does the work.</summary>
internal sealed class MachineOptions
{
    private readonly Option<string> solver = Inputs.Choice(
        "--solver",
        "The LP and MIP solver.",
        "highs",
        "scip",
        "gurobi"
    );
    private readonly Option<int?> threads = new("--threads")
    {
        Description = "The cores to use; all by default.",
        HelpName = "N",
    };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Log what the engine does." };

    public MachineOptions(Command command)
    {
        command.Add(solver);
        command.Add(threads);
        command.Add(verbose);
    }

    public static IEnumerable<ISolver> Solvers
    {
        get
        {
            yield return new HighsSolver();
            yield return OrToolsSolver.Scip;
            yield return OrToolsSolver.Gurobi;
        }
    }

    public PlannerBuilder Apply(ParseResult line, PlannerBuilder builder, Terminal terminal) =>
        builder
            .UseSolver(Solvers.First(known => known.ToString() == line.GetValue(solver)))
            .WithThreads(line.GetValue(threads) ?? Environment.ProcessorCount)
            .WithLogger(new TerminalLogger(terminal, line.GetValue(verbose) ? LogLevel.Debug : LogLevel.Warning));
}
