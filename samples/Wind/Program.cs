// On-site wind as a new asset, under a demand charge.
using FcsPlanning;
using FcsPlanning.IO;
using Wind;

var result = await FcsPlanner
    .For(Breeze.AddedTo(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "corridor.json"))))
    .Add(new OnSiteWind(PricePerKw: 1500, LifeYears: 20, MaxKw: 800))
    .Add(new DemandCharge(PricePerKwDay: 0.4))
    .Build()
    .SolveAsync();

Console.WriteLine($"Total {result.TotalCost:N0}, of which wind and demand charges {result.Costs.Other:N0}");
foreach (var period in result.Plan.Periods)
{
    Console.WriteLine(
        $"Period {period.Period}: {string.Join(", ", (period.Assets ?? []).Select(asset => $"{asset.Amount:N0} kW of {asset.Name} at {asset.Place}"))}"
    );
}
