// The price of robustness as a Wasserstein ball grows.
using FcsPlanning;
using FcsPlanning.IO;
using Wasserstein;

var builder = FcsPlanner.For(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "corridor.json")));
foreach (var radius in new[] { 0, 0.05, 0.2 })
{
    var result = await builder.UseAmbiguity(new WassersteinBall(radius)).Build().SolveAsync();
    Console.WriteLine(
        $"Radius {radius, 4}: {result.TotalCost:N0}; last period's worst case {string.Join(' ', result.WorstCase[^1].Probabilities.Select(weight => $"{weight:0.00}"))}"
    );
}
