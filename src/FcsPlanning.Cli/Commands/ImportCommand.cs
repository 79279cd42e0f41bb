namespace FcsPlanning.Cli;

internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = Inputs.Out("The case file to write.", required: true);
        var command = new Command("import", "Make a case from tables, maps, grid models and hourly series.") { output };
        var options = new ImportOptions(command);
        command.SetAction(line =>
        {
            var path = line.GetRequiredValue(output)!;
            var import = options.Read(line, defaultName: Path.GetFileNameWithoutExtension(path));
            AtomicFile.CheckWritable(path, import.Paths);
            var (planning, notes) = import.Run();
            CaseFile.Save(planning, path);
            foreach (var note in notes)
            {
                terminal.Say($"note: {note}");
            }

            terminal.Print(CaseImport.Summary(planning).Select(sentence => new Passage(sentence)));
            terminal.Say($"Wrote {path}. Next: fcsplan validate {path}");
        });
        return command;
    }
}
