namespace FcsPlanning.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = new Argument<string>("CASE")
        {
            Description = "The file to write.",
            DefaultValueFactory = _ => "case.json",
        };
        var command = new Command(
            "init",
            $"Write a small working case to edit, and beside it {StarterCase.SchemaName} for completion in editors."
        )
        {
            caseFile,
        };
        command.SetAction(line =>
        {
            var path = Inputs.Writable(line.GetRequiredValue(caseFile))!;
            if (File.Exists(path))
            {
                throw new InputException(path, "It exists already, and is left as it is. Give another name.");
            }

            AtomicFile.WriteText(Path.Combine(Path.GetDirectoryName(path) ?? "", StarterCase.SchemaName), writer =>
                writer.Write(CaseFile.Schema)
            );
            AtomicFile.WriteText(path, writer => writer.Write(StarterCase.Text));
            terminal.Say($"Wrote {path} and {StarterCase.SchemaName}. Next: fcsplan solve {path}");
        });
        return command;
    }
}
