using System.Diagnostics;

namespace FcsPlanning.Cli;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var output = Inputs.Out("Where to write the result.");
        var start = new Option<string?>("--start")
        {
            Description = "An earlier result or plan to start from.",
            HelpName = "FILE",
        };
        var ruleCost = new Option<bool>("--rule-cost")
        {
            Description = "Solve once more without the spacing rules, and say what they cost.",
        };
        var command = new Command("solve", "Find the best plan for a case.") { caseFile, output, start, ruleCost };
        var model = new ModelOptions(command, withAssets: true);
        var search = new SearchOptions(command);
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var clock = Stopwatch.StartNew();
                var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile), search.CheckpointOf(line));
                var choices = machine.Apply(
                    line,
                    search.Apply(line, model.Apply(line, Inputs.Builder(line, caseFile))),
                    terminal
                );
                choices = line.GetValue(ruleCost) ? choices.WithRuleCost() : choices;
                choices = line.GetValue(start) is { } earlier
                    ? choices.StartFrom(ResultFile.LoadPlan(earlier))
                    : choices;
                try
                {
                    Deliver(terminal, await cluster.RunAsync(line, choices, Solve, cancellationToken), path);
                }
                catch (SolveFailedException failure)
                {
                    Deliver(terminal, failure.Best, path);
                    throw;
                }

                Task<PlanningResult> Solve(PlannerBuilder builder) => ProgressLine.During(terminal, progress =>
                    {
                        progress.Show("Routing the trips, and checking the case");
                        return builder.BuildAndSolveAsync(clock.Elapsed, progress, cancellationToken);
                    });
            }
        );
        return command;
    }

    /// <summary>Saves first, lest a closed pipe lose the result, and prints even if saving fails.</summary>
    public static void Deliver(Terminal terminal, PlanningResult result, string? path)
    {
        try
        {
            Inputs.IfGiven(path, file => ResultFile.Save(result, file));
        }
        finally
        {
            terminal.Print(TextReport.Of(result));
        }

        if (path is not null)
        {
            terminal.Say($"Wrote {path}.");
        }
        else if (result.Status != PlanStatus.Evaluated)
        {
            terminal.Say("The plan was not saved. Give --out FILE to keep it.");
        }
    }
}
