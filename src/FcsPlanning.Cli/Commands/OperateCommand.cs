namespace FcsPlanning.Cli;

internal static class OperateCommand
{
    public static Command Create(Terminal terminal)
    {
        var caseFile = Inputs.Case();
        var planFile = Inputs.Result();
        var csv = Inputs.Csv();
        var node = new Option<string?>("--station")
        {
            Description = "The station's node; the busiest by default.",
            HelpName = "NODE",
        };
        var period = new Option<int?>("--period") { Description = "From 1; the last by default.", HelpName = "N" };
        var scenario = new Option<int?>("--scenario")
        {
            Description = "From 1; the one with the most traffic by default.",
            HelpName = "N",
        };
        var day = new Option<string?>("--day")
        {
            Description = "A day's name or number; the one with the busiest hour by default.",
        };
        var command = new Command("operate", "Show a station's day, hour by hour.")
        {
            caseFile,
            planFile,
            node,
            period,
            scenario,
            day,
            csv,
        };
        var model = new ModelOptions(command, withAssets: false);
        var machine = new MachineOptions(command);
        command.SetAction(
            async (line, cancellationToken) =>
            {
                var builder = machine.Apply(line, model.Apply(line, Inputs.Builder(line, caseFile)), terminal);
                (builder, var plan) = Inputs.WithPlan(builder, line.GetRequiredValue(planFile), terminal);
                var operation = await builder.OperateAsync(
                    plan,
                    line.GetValue(period),
                    line.GetValue(scenario),
                    line.GetValue(day),
                    cancellationToken
                );
                var passages = TextReport.Of(operation, line.GetValue(node));
                Inputs.IfGiven(line.GetValue(csv), folder => CsvExport.Save(operation, folder));
                terminal.Print(passages);
            }
        );
        return command;
    }
}
