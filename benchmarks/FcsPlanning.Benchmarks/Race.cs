namespace FcsPlanning.Benchmarks;

/// <summary>The three strategies on the same cases, each in a process of its own.</summary>
internal static class Race
{
    private const double Limit = 120;

    private static readonly string[] Engines = ["benders", "extensive", "textbook"];
    private static readonly double[] Gaps = [1e-2, 1e-3, 1e-4];

    public static void Run(string[] cases)
    {
        Console.WriteLine(
            $"Seconds to each gap, with a limit of {Limit} s, on {Environment.ProcessorCount} cores. The ratio is the time to 0.1% over that of benders.\n"
        );
        Console.WriteLine(
            "| case | engine | first plan | 1% | 0.1% | 0.01% | final gap | cost | MB | ratio |\n|---|---|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var name in cases)
        {
            double? baseline = null;
            foreach (var engine in Engines)
            {
                var run = ToolProcess.Solve(Cases.Load(name), "--engine", engine, "--time-limit", $"{Limit}");
                var time = run.SecondsUntil(now => now.Gap <= 1e-3);
                baseline = engine == Engines[0] ? time : baseline;
                var ending = run.Result is { } result
                    ? $"{result.Gap:P4} | {result.TotalCost:N0}"
                    : $"{(run.Status == 2 ? "refused" : "no plan")} | -";
                var ratio =
                    baseline is null || run.Status == 2 ? "-"
                    : time is null ? $"over {Limit / baseline:0}"
                    : $"{time / baseline:0.0}";
                Console.WriteLine(
                    $"| {Path.GetFileNameWithoutExtension(name)} | {engine} | {run.Describe(now => now.UpperBound is not null)} | "
                        + $"{string.Join(" | ", Gaps.Select(gap => run.Describe(now => now.Gap <= gap)))} | {ending} | {run.Megabytes:0} | {ratio} |"
                );
            }
        }
    }
}
