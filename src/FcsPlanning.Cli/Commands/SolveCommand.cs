namespace FcsPlanning.Cli;

internal static class SolveCommand
{
    public static Command Create(Terminal terminal)
    {
        var (caseFile, output) = (Inputs.Case(), Inputs.Out("Where to write the result."));
        var start = new Option<string?>("--start") { Description = "An earlier result or plan to start from.", HelpName = "FILE" };
        var command = new Command("solve", "Find the best plan for a case.") { caseFile, output, start };
        var (model, search, machine) = (new ModelOptions(command, withAssets: true), new SearchOptions(command), new MachineOptions(command));
        command.SetAction(async (line, cancellationToken) =>
        {
            var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile));
            var builder = FcsPlanner.For(CaseFile.Load(line.GetRequiredValue(caseFile)));
            builder = machine.Apply(line, search.Apply(line, model.Apply(line, builder)), terminal);
            builder = line.GetValue(start) is { } earlier ? builder.StartFrom(ResultFile.LoadPlan(earlier)) : builder;
            var planner = builder.Build(cancellationToken);
            PlanningResult result;
            using (var progress = new ProgressLine(terminal))
            {
                result = await planner.SolveAsync(progress, cancellationToken);
            }

            Deliver(terminal, result, path);
        });
        return command;
    }

    /// <summary>Saves first, lest a closed pipe lose the result, and prints even if saving fails.</summary>
    public static void Deliver(Terminal terminal, PlanningResult result, string? path)
    {
        try
        {
            if (path is not null)
            {
                ResultFile.Save(result, path);
            }
        }
        finally
        {
            ResultView.Print(terminal, result);
        }
    }
}
