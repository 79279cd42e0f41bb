// A decomposition of one's own, beside the built-in engine.
using FcsPlanning;
using FcsPlanning.IO;
using LShaped;

var builtIn = FcsPlanner.For(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "narrow-set.json")));
var own = builtIn.SolveWith(new MultiCutLShaped());

foreach (var (name, builder) in new[] { ("Built in", builtIn), ("L-shaped", own) })
{
    var result = await builder.Build().SolveAsync();
    Console.WriteLine($"{name}: {result.TotalCost:N0}, gap {result.Gap:P3}");
}
