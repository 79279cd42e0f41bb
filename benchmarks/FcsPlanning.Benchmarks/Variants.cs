namespace FcsPlanning.Benchmarks;

/// <summary>The default engine to 0.1% on variations of Sioux Falls, so that it is not tuned to one case.</summary>
internal static class Variants
{
    public static void Run(string[] words)
    {
        var planning = Cases.Load("sioux-falls");
        (string Name, PlanningCase Case, string[] Options)[] variants =
        [
            ("Strategy I", planning, []),
            ("Strategy II", planning, ["--variant", "dr"]),
            ("Strategy III", planning, ["--variant", "sdd"]),
            ("Strategy IV", planning, ["--no-storage"]),
            ("Strategy V", planning, ["--no-storage", "--no-solar"]),
            ("traffic × 2", planning.Scaled(traffic: 2), []),
            ("traffic × 1.5", planning.Scaled(traffic: 1.5), []),
            ("traffic × 0.5", planning.Scaled(traffic: 0.5), []),
            ("incentives × 2", planning.Scaled(incentive: 2), []),
            ("line limits × 0.9", planning.WithHeadroom(0.9), []),
            ("line limits × 1.2", planning.WithHeadroom(1.2), []),
            ("seed 2", planning.Reseeded(2), []),
            ("seed 3", planning.Reseeded(3), []),
            (
                "seed 4, traffic × 1.25, line limits × 0.95",
                planning.Reseeded(4).Scaled(traffic: 1.25).WithHeadroom(0.95),
                []
            ),
            (
                "queueing service curve",
                planning with
                {
                    Station = planning.Station with { Service = new ServiceLevel() },
                },
                []
            ),
            ("200 scenarios", planning.WithScenarios(200, 1), []),
            ("80 days", planning.WithDays(80), []),
        ];
        Console.WriteLine("| variation | first plan, s | 0.1%, s | final gap | cost | MB |\n|---|--:|--:|--:|--:|--:|");
        foreach (
            var (name, variant, options) in variants.Where(one => words.Length == 0 || words.Any(one.Name.Contains))
        )
        {
            var run = ToolProcess.Solve(
                variant,
                [
                    "--gap",
                    "1e-3",
                    "--time-limit",
                    variant.Days.Count + variant.Adoption.ScenarioCount > 50 ? "300" : "120",
                    .. options,
                ]
            );
            Console.WriteLine(
                $"| {name} | {run.Describe(now => now.UpperBound is not null)} | {run.Describe(now => now.Gap <= 1e-3)} | {run.Result?.Gap:P3} | {run.Result?.TotalCost:N0} | {run.Megabytes:0} |"
            );
        }
    }
}
