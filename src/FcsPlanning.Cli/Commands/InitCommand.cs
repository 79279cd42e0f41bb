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
            var path = line.GetRequiredValue(caseFile);
            StarterCase.Save(path);
            terminal.Say($"Wrote {path} and {StarterCase.SchemaName}. Next: fcsplan solve {path}");
        });
        return command;
    }
}
