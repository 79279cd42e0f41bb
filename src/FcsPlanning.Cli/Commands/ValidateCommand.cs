namespace FcsPlanning.Cli;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var command = new Command("validate", "Check a case, and list all its faults.") { caseFile };
        var model = new ModelOptions(command, withAssets: false);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var builder = model.Apply(line, Inputs.Builder(line, caseFile));
                var warnings = await builder.ValidateAsync(cancellationToken);
                var planning = builder.Case;
                terminal.Print(
                    $"The case can be planned: {planning.Trips.Count} trips, {planning.Sites.Count} sites, {planning.Grid.Buses.Count} buses, {planning.Days.Count} days."
                );
                terminal.Warn(warnings);
            }
        );
        return command;
    }
}
