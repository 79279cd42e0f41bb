// What it costs if drivers do not spread over the stations.
using AssignedStops;
using FcsPlanning;
using FcsPlanning.IO;

var freeChoice = FcsPlanner.For(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "corridor.json")));
var habit = freeChoice.UseChargingRule(new HabitRule());

foreach (var (name, builder) in new[] { ("Free choice", freeChoice), ("Habit", habit) })
{
    var result = await builder.Build().SolveAsync();
    var stations = result.Plan.Periods[^1].Stations.Select(station => $"{station.Node} ({station.Chargers})");
    Console.WriteLine($"{name}: {result.TotalCost:N0}, stations {string.Join(", ", stations)}");
}
