namespace FcsPlanning.Cli;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var command = new Command("validate", "Check a case, and list all its faults.") { caseFile };
        var model = new ModelOptions(command, withAssets: false);
        command.SetAction((line, cancellationToken) =>
        {
            var planning = CaseFile.Load(line.GetRequiredValue(caseFile));
            model.Apply(line, FcsPlanner.For(planning)).Build(cancellationToken);
            terminal.Print($"The case can be planned: {planning.Trips.Count} trips, {planning.Sites.Count} sites, {planning.Grid.Buses.Count} buses, {planning.Days.Count} days.");
            return Task.CompletedTask;
        });
        return command;
    }
}
