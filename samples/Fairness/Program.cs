// What a minimum of stations per district costs.
using Fairness;
using FcsPlanning;
using FcsPlanning.IO;

var plain = FcsPlanner.For(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "corridor.json")));
var fair = plain
    .Add(new StationsPerDistrict("west", ["B", "C"], Least: 2))
    .Add(new StationsPerDistrict("east", ["D", "E"], Least: 2, FromPeriod: 2));

foreach (var (name, builder) in new[] { ("Cheapest", plain), ("Fair", fair) })
{
    var result = await builder.Build().SolveAsync();
    Console.WriteLine(
        $"{name}: {result.TotalCost:N0}, stations {string.Join(" / ", result.Plan.Periods.Select(period => string.Join(' ', period.Stations.Select(station => station.Node))))}"
    );
}
