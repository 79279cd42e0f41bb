namespace FcsPlanning.Cli;

internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var output = Inputs.Out("Gets each point as it finishes. If it exists, the sweep goes on from it.");
        var csv = Inputs.Csv();
        var traffic = new Option<string>("--traffic")
        {
            Description = "Factors on all traffic, between commas.",
            DefaultValueFactory = _ => "0.75,1,1.25,1.5",
        };
        var incentive = new Option<string>("--incentive")
        {
            Description = "Factors on every district's incentive, between commas.",
            DefaultValueFactory = _ => "0.5,1,2",
        };
        var command = new Command("sweep", "Find VD³RS over traffic levels and incentive factors.")
        {
            caseFile,
            traffic,
            incentive,
            output,
            csv,
        };
        var search = new SearchOptions(command);
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile), search.CheckpointOf(line));
                var folder = Inputs.Folder(line.GetValue(csv));
                var levels = Factors(line, traffic);
                var factors = Factors(line, incentive);
                var sweep = await cluster.RunAsync(
                    line,
                    machine.Apply(line, search.Apply(line, Inputs.Builder(line, caseFile)), terminal),
                    builder =>
                        ProgressLine.During(terminal, progress =>
                            builder.SweepAsync(levels, factors, path, progress, cancellationToken)
                        ),
                    cancellationToken
                );
                Inputs.IfGiven(folder, tables => CsvExport.Save(sweep, tables));
                terminal.Print(TextReport.Of(sweep));
            }
        );
        return command;
    }

    private static double[] Factors(ParseResult line, Option<string> option) =>
        Inputs.Numbers(line, option, "factors between commas, such as 0.75,1,1.25");
}
