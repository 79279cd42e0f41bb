using static FcsPlanning.Figures;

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
                var operation = await builder.OperateAsync(
                    ResultFile.LoadPlan(line.GetRequiredValue(planFile)),
                    line.GetValue(period),
                    line.GetValue(scenario),
                    line.GetValue(day),
                    cancellationToken
                );
                var station = operation
                    .Stations.Where(one => one.Node == (line.GetValue(node) ?? one.Node))
                    .MaxBy(one => one.Steps.Sum(step => step.ChargingKw))
                    ?? throw new InputException(
                        "--station",
                        $"No such station stands in period {operation.Period}. Choose from: {string.Join(", ", operation.Stations.Select(one => one.Node).DefaultIfEmpty("none"))}."
                    );
                Inputs.IfGiven(line.GetValue(csv), folder => CsvExport.Save(operation, folder));
                terminal.Print(
                    $"Station {station.Node} in period {operation.Period}, scenario {operation.Scenario}, on day {operation.Day}",
                    new TextTable(
                        [
                            "From",
                            "EVs an hour",
                            "Unserved",
                            "Charging kW",
                            "Solar kW",
                            "Curtailed kW",
                            "Storage in kW",
                            "Storage out kW",
                            "Level kWh",
                            "Grid kW",
                            "Flags",
                        ],
                        station.Steps.Select(
                            string[] (step) =>
                                [
                                    Clock(step.Hour),
                                    Invariant($"{step.ServedPerHour:0.0}"),
                                    Invariant($"{step.UnservedPerHour:0.0}"),
                                    Whole(step.ChargingKw),
                                    Whole(step.SolarKw),
                                    Whole(step.CurtailedKw),
                                    Whole(step.StorageInKw),
                                    Whole(step.StorageOutKw),
                                    Whole(step.StorageKwh),
                                    Whole(step.GridKw),
                                    $"{(step.SimultaneousKw >= 0.01 ? "simultaneous" : "")} {(step.NeedlessKw >= 0.01 ? "needless" : "")}".Trim(),
                                ]
                        )
                    )
                );
                terminal.Print(
                    Invariant(
                        $"Simultaneous charging and discharging: {station.SimultaneousKwh:N1} kWh. Needless stops: {station.NeedlessKwh:N1} kWh."
                    )
                );
            }
        );
        return command;
    }
}
