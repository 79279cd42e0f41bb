namespace FcsPlanning.Cli;

internal static class AlternativesCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = Inputs.Result();
        var slack = new Option<double>("--slack")
        {
            Description = "How much dearer than the result a plan may be; 0.01 is 1%.",
            DefaultValueFactory = _ => 0.01,
        };
        var output = Inputs.Out("Where to write the answers, with a plan for each choice.");
        var csv = Inputs.Csv();
        var command = new Command(
            "alternatives",
            "Find the sites that every nearly cheapest plan opens, that none does, and that are a free choice."
        )
        {
            caseFile,
            planFile,
            slack,
            output,
            csv,
        };
        var model = new ModelOptions(command, withAssets: true);
        var search = new SearchOptions(
            command,
            timeLimitIs: "End the whole study after this long. What is not proven by then is undecided."
        );
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = Inputs.Writable(
                    line.GetValue(output),
                    line.GetValue(caseFile),
                    line.GetValue(planFile),
                    search.CheckpointOf(line)
                );
                var folder = Inputs.Folder(line.GetValue(csv));
                var (plan, stored) = ResultFile.LoadPlanOrResult(line.GetRequiredValue(planFile));
                var choices = model.ApplyOver(line, Inputs.Builder(line, caseFile).WithModelOf(stored));
                var alternatives = await cluster.RunAsync(
                    line,
                    machine.Apply(line, search.Apply(line, choices), terminal),
                    builder =>
                        ProgressLine.During(terminal, progress =>
                            builder.FindAlternativesAsync(plan, line.GetValue(slack), progress, cancellationToken)
                        ),
                    cancellationToken
                );
                Inputs.IfGiven(path, file => StudyFile.Save(alternatives, file));
                Inputs.IfGiven(folder, tables => DecisionExport.Save(alternatives, tables));
                terminal.Print(DecisionText.Of(choices.Case, alternatives));
                Inputs.IfGiven(path, file => terminal.Say($"Wrote {file}."));
            }
        );
        return command;
    }
}
