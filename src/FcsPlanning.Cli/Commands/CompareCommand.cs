namespace FcsPlanning.Cli;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var output = Inputs.Out("Where to write the comparison.");
        var csv = Inputs.Csv();
        var command = new Command("compare", "Solve the paper's Strategies I to V, and set them side by side.")
        {
            caseFile,
            output,
            csv,
        };
        var search = new SearchOptions(command);
        var sampling = new SamplingOptions(command);
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile), search.CheckpointOf(line));
                var folder = Inputs.Folder(line.GetValue(csv));
                var comparison = await cluster.RunAsync(
                    line,
                    machine.Apply(line, search.Apply(line, Inputs.Builder(line, caseFile)), terminal),
                    builder =>
                        ProgressLine.During(terminal, progress =>
                            builder.CompareAsync(sampling.Of(line), progress, cancellationToken)
                        ),
                    cancellationToken
                );
                Inputs.IfGiven(path, file => StudyFile.Save(comparison, file));
                Inputs.IfGiven(folder, tables => CsvExport.Save(comparison, tables));
                terminal.Print(TextReport.Of(comparison));
                return comparison.Strategies.Any(strategy => strategy.Result is not null) ? 0 : Tool.NoPlan;
            }
        );
        return command;
    }
}
