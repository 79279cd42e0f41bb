// What it costs to plan as if a weak feeder had no voltages.
using FcsPlanning;
using FcsPlanning.IO;
using TransportGrid;

var planning = CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "weak-grid.json"));
var thinLines = planning.Grid.Lines.Select(line => line with { ROhm = 2 * line.ROhm });
var distFlow = FcsPlanner.For(planning with { Grid = planning.Grid with { Lines = [.. thinLines] } });

var careful = await distFlow.Build().SolveAsync();
var careless = await distFlow.UseGrid(new TransportModel()).Build().SolveAsync();
var repriced = await distFlow.EvaluateAsync(careless.Plan);

Console.WriteLine($"Planned with DistFlow:          {careful.TotalCost:N0}");
Console.WriteLine($"Planned with a transport model: {careless.TotalCost:N0}");
Console.WriteLine($"That plan under DistFlow:       {repriced.TotalCost:N0}");
