// The price of robustness as a Wasserstein ball grows, and when it grows with the adoption that the stations bring.
using FcsPlanning;
using FcsPlanning.IO;
using Wasserstein;

var builder = FcsPlanner.For(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "corridor.json")));
WassersteinBall[] balls = [new(Radius: 0), new(Radius: 0.05), new(Radius: 0.2), new(Radius: 0.05, RadiusPerShift: 0.5)];

foreach (var ball in balls)
{
    var result = await builder.UseAmbiguity(ball).Build().SolveAsync();
    var worst = result.WorstCase[^1].Probabilities.Select(weight => $"{weight:0.00}");
    Console.WriteLine($"{ball}: {result.TotalCost:N0}; last period's worst case {string.Join(' ', worst)}");
}
