namespace FcsPlanning.Benchmarks;

/// <summary>The default engine on case files that are too large, or not free, to ship.</summary>
internal static class National
{
    /// <param name="seconds">The time limit of each solve.</param>
    /// <param name="cases">Named as for <see cref="Cases.Load"/>.</param>
    public static void Run(string seconds, string[] cases)
    {
        Console.WriteLine(
            $"With a limit of {seconds} s, on {Environment.ProcessorCount} cores. The first plan is the first within 10% of the last.\n"
        );
        Console.WriteLine(
            "| case | trips | validate, s | first plan, s | last plan, s | last bound, s | end, s | cost | bound | gap | MB | evaluate, s |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var name in cases)
        {
            var planning = Cases.Load(name);
            var run = ToolProcess.Solve(planning, "--time-limit", seconds);
            if (run.Result is not { } result)
            {
                Console.WriteLine($"| {Path.GetFileName(name)} | {planning.Trips.Count:N0} | no plan |");
                continue;
            }

            var (validation, evaluation) = ToolProcess.InFolder(folder =>
            {
                var input = Path.Combine(folder, "case.json");
                var plan = Path.Combine(folder, "result.json");
                CaseFile.Save(planning, input);
                ResultFile.Save(result, plan);
                return (ToolProcess.Run("validate", input), ToolProcess.Run("evaluate", input, plan));
            });
            string[] cells =
            [
                Path.GetFileName(name),
                $"{planning.Trips.Count:N0}",
                $"{validation.Seconds:0.0}",
                run.Describe(now => now.UpperBound <= 1.1 * result.TotalCost),
                run.Describe(now => now.UpperBound <= result.TotalCost),
                run.Describe(now => now.LowerBound >= result.LowerBound),
                $"{run.Seconds:0}",
                $"{result.TotalCost:N0}",
                $"{result.LowerBound:N0}{(result.DualLimit is null ? "" : ", assumed")}",
                $"{result.Gap:P2}",
                $"{run.Megabytes:0}",
                $"{evaluation.Seconds:0.0}",
            ];
            Console.WriteLine($"| {string.Join(" | ", cells)} |");
        }
    }
}
