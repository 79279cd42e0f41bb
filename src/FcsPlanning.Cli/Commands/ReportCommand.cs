namespace FcsPlanning.Cli;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = Inputs.Result();
        var output = Inputs.Out("The page.", required: true);
        var comparisonFile = new Option<string?>("--comparison")
        {
            Description = "A file from 'compare' to include.",
            HelpName = "FILE",
        };
        var sweepFile = new Option<string?>("--sweep")
        {
            Description = "A file from 'sweep' to include.",
            HelpName = "FILE",
        };
        var command = new Command("report", "Write one HTML page on a plan.")
        {
            caseFile,
            planFile,
            output,
            comparisonFile,
            sweepFile,
        };
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = Inputs.Writable(
                    line.GetRequiredValue(output),
                    line.GetValue(caseFile),
                    line.GetValue(planFile),
                    line.GetValue(comparisonFile),
                    line.GetValue(sweepFile)
                )!;
                var builder = machine.Apply(line, Inputs.Builder(line, caseFile), terminal);
                var comparison = line.GetValue(comparisonFile) is { } compared
                    ? StudyFile.LoadComparison(compared)
                    : null;
                var sweep = line.GetValue(sweepFile) is { } swept ? StudyFile.LoadSweep(swept) : null;
                await cluster.RunAsync(line, builder, Write, cancellationToken);
                terminal.Say($"Wrote {path}.");

                async Task<PlanningResult> Write(PlannerBuilder connected)
                {
                    using var progress = new ProgressLine(terminal);
                    progress.Show("Pricing the plan");
                    var result = await PriceAgain(
                        terminal,
                        connected,
                        line.GetRequiredValue(planFile),
                        cancellationToken
                    );
                    await HtmlReport.SaveAsync(connected, result, path, comparison, sweep, progress, cancellationToken);
                    return result;
                }
            }
        );
        return command;
    }

    public static async Task<PlanningResult> PriceAgain(
        Terminal terminal,
        PlannerBuilder builder,
        string path,
        CancellationToken cancellationToken
    )
    {
        var (result, warnings) = await builder.RepriceAsync(path, cancellationToken);
        terminal.Warn(warnings);
        return result;
    }
}
