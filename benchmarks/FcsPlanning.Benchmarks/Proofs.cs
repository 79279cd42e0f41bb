using FcsPlanning.Ambiguity;

namespace FcsPlanning.Benchmarks;

/// <summary>How far the default engine gets towards the paper's tolerance on hard cases, and what an earlier result saves a what-if.</summary>
internal static class Proofs
{
    private const string Limit = "60";
    private const double Change = 1.1;

    private static readonly double[] Gaps = [5e-3, 1e-3, 1e-4];
    private static readonly double[] Moments = [30, 60];

    public static void Run(string[] words)
    {
        var planning = Cases.Load("sioux-falls");
        (string Name, PlanningCase Case)[] cases =
        [
            ("sioux-falls", planning),
            ("seed 2", planning.Reseeded(2)),
            ("seed 3", planning.Reseeded(3)),
            ("sioux-falls-small", Cases.Load("sioux-falls-small")),
            ("traffic × 2", planning.Scaled(traffic: 2)),
            ("traffic × 3", planning.Scaled(traffic: 3)),
            ("line limits × 0.6", planning.WithHeadroom(0.6)),
        ];
        Console.WriteLine(
            "| case | first plan, s | 0.5%, s | 0.1%, s | 0.01%, s | gap at 30 s | at 60 s | cost | MB |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (name, hard) in cases.Where(one => words.Length == 0 || words.Any(one.Name.Contains)))
        {
            var run = ToolProcess.Solve(hard, "--time-limit", Limit);
            string[] cells =
            [
                name,
                run.Describe(now => now.UpperBound is not null),
                .. Gaps.Select(gap => run.Describe(now => now.Gap <= gap)),
                .. Moments.Select(seconds => $"{run.GapAt(seconds):P3}"),
                $"{run.Result?.TotalCost:N0}",
                $"{run.Megabytes:0}",
            ];
            Console.WriteLine($"| {string.Join(" | ", cells)} |");
        }
    }

    public static void RunWhatIfs() =>
        ToolProcess.InFolder(folder =>
        {
            var planning = Cases.Load("sioux-falls");
            var earlier = Path.Combine(folder, "earlier.json");
            ResultFile.Save(ToolProcess.Solve(planning).Result!, earlier);
            Console.WriteLine("| what-if | start | 0.5%, s | 0.1%, s | 0.01%, s |\n|---|---|--:|--:|--:|");
            foreach (var (name, changed) in WhatIfs(planning))
            {
                Print(name, "nothing", ToolProcess.Solve(changed, "--time-limit", Limit));
                Print(name, "earlier result", ToolProcess.Solve(changed, "--time-limit", Limit, "--start", earlier));
            }

            return true;
        });

    private static (string Name, PlanningCase Case)[] WhatIfs(PlanningCase planning) =>
        [
            (
                "energy price + 10%",
                planning with
                {
                    Prices = planning.Prices with { EnergyPerKwh = Change * planning.Prices.EnergyPerKwh },
                }
            ),
            (
                "last traffic growth + 10%",
                planning with
                {
                    Horizon = planning.Horizon with { TrafficGrowth = WithLastChanged(planning.Horizon.TrafficGrowth) },
                }
            ),
        ];

    private static PerPeriod WithLastChanged(PerPeriod figures) =>
        new([.. figures.Values.SkipLast(1), Change * figures.Values[^1]]);

    private static void Print(string name, string start, ToolProcess run) =>
        Console.WriteLine(
            $"| {name} | {start} | {string.Join(" | ", Gaps.Select(gap => run.Describe(now => now.Gap <= gap)))} |"
        );
}
