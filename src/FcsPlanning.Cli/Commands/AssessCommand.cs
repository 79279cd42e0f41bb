namespace FcsPlanning.Cli;

internal static class AssessCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = Inputs.Result();
        var output = Inputs.Out("Where to write all figures as JSON.");
        var csv = Inputs.Csv();
        var command = new Command(
            "assess",
            "Test any plan out of sample, stress the grid with it, and check it by AC power flow."
        )
        {
            caseFile,
            planFile,
            output,
            csv,
        };
        var model = new ModelOptions(command, withAssets: false);
        var sampling = new SamplingOptions(command);
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile), line.GetValue(planFile));
                var folder = Inputs.Folder(line.GetValue(csv));
                var builder = machine.Apply(line, model.Apply(line, Inputs.Builder(line, caseFile)), terminal);
                (builder, var plan) = Inputs.WithPlan(builder, line.GetRequiredValue(planFile), terminal);
                var assessment = await cluster.RunAsync(
                    line,
                    builder,
                    connected =>
                        ProgressLine.During(terminal, progress =>
                            connected.AssessAsync(plan, sampling.Of(line), progress, cancellationToken)
                        ),
                    cancellationToken
                );
                Inputs.IfGiven(path, file => StudyFile.Save(assessment, file));
                Inputs.IfGiven(folder, tables => CsvExport.Save(assessment, tables));
                terminal.Print(TextReport.Of(assessment));
            }
        );
        return command;
    }
}
