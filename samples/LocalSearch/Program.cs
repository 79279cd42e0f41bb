// How far a heuristic stays from the proven optimum.
using FcsPlanning;
using FcsPlanning.IO;
using LocalSearch;

var builder = FcsPlanner
    .For(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "corridor.json")))
    .WithoutSolar()
    .WithoutStorage();

var found = await builder.SolveWith(new ChargerSearch()).Build().SolveAsync();
var proven = await builder.Build().SolveAsync();

Console.WriteLine(
    $"Local search: {found.TotalCost:N0}, which is {found.TotalCost / proven.TotalCost - 1:P2} above the optimum."
);
