namespace FcsPlanning.Cli;

internal static class BusinessCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = Inputs.Result();
        var price = Inputs.Price();
        var output = Inputs.Out("Where to write all figures as JSON.");
        var csv = Inputs.Csv();
        var checkpoint = Inputs.Checkpoint();
        var command = new Command("business", "Give each station's sales, costs, break-even price and subsidy.")
        {
            caseFile,
            planFile,
            price,
            output,
            csv,
            checkpoint,
        };
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = Inputs.Writable(
                    line.GetValue(output),
                    line.GetValue(caseFile),
                    line.GetValue(planFile),
                    line.GetValue(checkpoint)
                );
                var folder = Inputs.Folder(line.GetValue(csv));
                var choices = machine.Apply(line, Inputs.Builder(line, caseFile), terminal);
                choices = line.GetValue(checkpoint) is { } state ? choices.WithCheckpoint(state) : choices;
                var business = await cluster.RunAsync(line, choices, Appraise, cancellationToken);
                Inputs.IfGiven(path, file => StudyFile.Save(business, file));
                Inputs.IfGiven(folder, tables => DecisionExport.Save(business, tables));
                terminal.Print(DecisionText.Of(choices.Case, business));
                Inputs.IfGiven(path, file => terminal.Say($"Wrote {file}."));

                async Task<BusinessCase> Appraise(PlannerBuilder builder)
                {
                    var result = await ReportCommand.PriceAgain(
                        terminal,
                        builder,
                        line.GetRequiredValue(planFile),
                        cancellationToken
                    );
                    return await ProgressLine.During(terminal, progress =>
                        builder.AppraiseAsync(result, line.GetValue(price), progress, cancellationToken)
                    );
                }
            }
        );
        return command;
    }
}
