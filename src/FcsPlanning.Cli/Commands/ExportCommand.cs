using FcsPlanning.Solvers;

namespace FcsPlanning.Cli;

internal static class ExportCommand
{
    private static readonly string[] Formats = ["mps", "lp", "geojson", "csv"];

    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = new Argument<string?>("RESULT")
        {
            Description = "The plan, for geojson and csv.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var output = Inputs.Out("The file; for csv, a folder.", required: true);
        var format = new Option<string>("--format")
        {
            Description = "By default, the file's extension says.",
        }.AcceptOnlyFromAmong(Formats);
        var dualLimit = new Option<double?>("--dual-limit")
        {
            Description = "The limit on dual variables in the MILP, in currency a year.",
            HelpName = "AMOUNT",
        };
        var command = new Command(
            "export",
            "Write the single-level MILP as MPS or LP, or a plan as GeoJSON or CSV tables."
        )
        {
            caseFile,
            planFile,
            output,
            format,
            dualLimit,
        };
        var model = new ModelOptions(command, withAssets: true);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var path = line.GetRequiredValue(output)!;
                var plan = line.GetValue(planFile);
                var kind = line.GetValue(format)
                    ?? Array.Find(Formats, known => path.EndsWith("." + known, StringComparison.OrdinalIgnoreCase))
                    ?? throw new InputException(
                        path,
                        "Its name does not say which format to write. End it in .mps, .lp or .geojson, or give --format."
                    );
                var showsPlan = kind is "geojson" or "csv";
                if (showsPlan != (plan is not null))
                {
                    throw new InputException(
                        "RESULT",
                        plan is null
                            ? $"The format {kind} shows a plan. Give a result file after the case."
                            : $"The format {kind} holds the model, not a plan. Leave the result file out."
                    );
                }

                var builder = model.Apply(line, Inputs.Builder(line, caseFile));
                if (kind == "csv")
                {
                    AtomicFile.CreateFolder(path);
                }
                else
                {
                    AtomicFile.CheckWritable(path, line.GetValue(caseFile), plan);
                }
                if (plan is null)
                {
                    WriteModel(
                        terminal,
                        builder.Build(cancellationToken).Problem,
                        line.GetValue(dualLimit),
                        kind,
                        path,
                        cancellationToken
                    );
                }
                else if (kind == "csv")
                {
                    CsvExport.Save(await ReportCommand.PriceAgain(terminal, builder, plan, cancellationToken), path);
                }
                else
                {
                    WriteMap(terminal, builder, ResultFile.LoadPlan(plan), path, cancellationToken);
                }

                terminal.Say($"Wrote {path}.");
            }
        );
        return command;
    }

    private static void WriteModel(
        Terminal terminal,
        PlanningProblem problem,
        double? dualLimit,
        string kind,
        string path,
        CancellationToken cancellationToken
    )
    {
        var single = problem.BuildSingleLevelModel(dualLimit, cancellationToken);
        Action<Model, TextWriter, double> write = kind == "mps" ? ModelWriter.WriteMps : ModelWriter.WriteLp;
        AtomicFile.WriteText(path, writer => write(single.Model, writer, single.MoneyUnit));
        terminal.Say(
            $"{Figures.Whole(single.Model.Variables.Count)} columns and {Figures.Whole(single.Model.Rows.Count)} rows. The objective is in currency, and power in MW. "
                + $"Dual variables of constraints that move with the plan are limited to {Figures.Money(single.DualLimit)}."
        );
    }

    private static void WriteMap(
        Terminal terminal,
        PlannerBuilder builder,
        Plan plan,
        string path,
        CancellationToken cancellationToken
    )
    {
        // A plan that the case does not allow is refused here.
        builder.Compose(cancellationToken).FirstStage.PointOf(plan, builder.Settings.Solver);
        GeoJsonExport.Save(builder.Case, plan, path);
        if (!Places.OfNodes(builder.Case).AreDegrees)
        {
            terminal.Say(
                "warning: The nodes have no longitude and latitude, so features have their x and y, or no geometry. Add them under nodes to put the plan on a map."
            );
        }
    }
}
