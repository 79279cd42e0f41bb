namespace FcsPlanning.Cli;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = Inputs.Result();
        var output = Inputs.Out("The page.", required: true);
        var price = Inputs.Price();
        var backdrop = FileOption("--background", "A GeoJSON file of outlines to draw behind the map.");
        var alternatives = FileOption("--alternatives", "A file from 'alternatives' to include.");
        var frontier = FileOption("--frontier", "A file from 'frontier' to include.");
        var comparison = FileOption("--comparison", "A file from 'compare' to include.");
        var sweep = FileOption("--sweep", "A file from 'sweep' to include.");
        var command = new Command("report", "Write one HTML page on a plan.")
        {
            caseFile,
            planFile,
            output,
            price,
            backdrop,
            alternatives,
            frontier,
            comparison,
            sweep,
        };
        var machine = new MachineOptions(command);
        var cluster = new ClusterOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var parts = new[] { backdrop, alternatives, frontier, comparison, sweep }.Select(line.GetValue);
                var path = Inputs.Writable(
                    line.GetRequiredValue(output),
                    [line.GetValue(caseFile), line.GetValue(planFile), .. parts]
                )!;
                var builder = machine.Apply(line, Inputs.Builder(line, caseFile), terminal);
                var contents = new ReportContents
                {
                    PricePerKwh = line.GetValue(price),
                    Backdrop = Load(backdrop, file =>
                        Backdrop.Read(file, new TableOptions { Maps = new MapFormats() })
                    ),
                    Alternatives = Load(alternatives, StudyFile.LoadAlternatives),
                    Frontier = Load(frontier, StudyFile.LoadFrontier),
                    Comparison = Load(comparison, StudyFile.LoadComparison),
                    Sweep = Load(sweep, StudyFile.LoadSweep),
                };
                await cluster.RunAsync(line, builder, Write, cancellationToken);
                terminal.Say($"Wrote {path}.");

                T? Load<T>(Option<string?> option, Func<string, T> read)
                    where T : class => line.GetValue(option) is { } file ? read(file) : null;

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
                    await HtmlReport.WriteAsync(connected, result, path, contents, progress, cancellationToken);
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

    private static Option<string?> FileOption(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };
}
