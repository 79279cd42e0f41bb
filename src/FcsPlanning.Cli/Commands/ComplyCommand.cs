namespace FcsPlanning.Cli;

internal static class ComplyCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = new Argument<string?>("RESULT")
        {
            Description = "A result or plan. Without it, the stations that already stand are checked.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var rules = Inputs.Rules("A rule to check in place of the case's own");
        var output = Inputs.Out(
            "Where to write all figures as JSON; with a name that ends in .geojson, the gaps for a GIS."
        );
        var map = new Option<string?>("--geojson")
        {
            Description = "Where to write the gaps for a GIS.",
            HelpName = "FILE",
        };
        var csv = Inputs.Csv();
        var command = new Command("comply", "Check stations against spacing rules, with no solve.")
        {
            caseFile,
            planFile,
            rules,
            output,
            map,
            csv,
        };
        command.SetAction(line =>
        {
            var path = Inputs.Writable(line.GetValue(output), line.GetValue(caseFile), line.GetValue(planFile));
            var mapPath = Inputs.Writable(line.GetValue(map), line.GetValue(caseFile), line.GetValue(planFile), path);
            var planning = CaseFile.Load(line.GetRequiredValue(caseFile));
            if (line.GetValue(rules) is { Length: > 0 } given)
            {
                planning = planning with { Rules = [.. given.Select(text => RuleText.Parse(text, planning.Roads))] };
            }

            var compliance = Compliance.Of(
                planning,
                line.GetValue(planFile) is { } plan ? ResultFile.LoadPlan(plan) : null
            );
            Inputs.IfGiven(path, file =>
                Save(file, asMap: file.EndsWith(".geojson", StringComparison.OrdinalIgnoreCase))
            );
            Inputs.IfGiven(mapPath, file => Save(file, asMap: true));
            Inputs.IfGiven(Inputs.Folder(line.GetValue(csv)), folder => CsvExport.Save(compliance, folder));
            terminal.Print(TextReport.Of(compliance));

            void Save(string file, bool asMap)
            {
                if (asMap)
                {
                    GeoJsonExport.Save(planning, compliance, file);
                }
                else
                {
                    JsonFile.Save(compliance, file);
                }

                terminal.Say($"Wrote {file}.");
            }
        });
        return command;
    }
}
