namespace FcsPlanning.Benchmarks;

/// <summary>The default engine on case files that are too large, or not free, to ship.</summary>
internal static class National
{
    /// <param name="seconds">The time limit of each solve.</param>
    /// <param name="cases">Paths. One that ends in <c>:N</c> keeps its N busiest trips, and one that ends in <c>+detours</c>, <c>+rule</c> or <c>+cars</c> gets that addition.</param>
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
            var planning = Load(name);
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

    private static PlanningCase Load(string name)
    {
        var plus = name.LastIndexOf('+');
        if (plus >= 0 && Additions.ByName.TryGetValue(name[(plus + 1)..], out var add))
        {
            return add(Load(name[..plus]));
        }

        var colon = name.LastIndexOf(':');
        if (colon < 0 || !int.TryParse(name[(colon + 1)..], out var busiest))
        {
            return Cases.Load(name);
        }

        var planning = Cases.Load(name[..colon]);
        return planning with { Trips = CaseTools.KeepBusiest(planning.Trips, busiest).Trips };
    }
}
