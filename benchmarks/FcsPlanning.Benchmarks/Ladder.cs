namespace FcsPlanning.Benchmarks;

/// <summary>One engine on one rung of the ladder.</summary>
/// <param name="Engine">Its name.</param>
/// <param name="Stops">The case's size: the stop variables of all its operating LPs.</param>
/// <param name="Seconds">When it reached <see cref="Ladder.CoarseGap"/>; null if it never did.</param>
internal sealed record Climb(string Engine, double Stops, double? Seconds);

/// <summary>The default engine and its peers on cases of rising size, each solve in a process of its own.</summary>
internal static class Ladder
{
    /// <summary>A gap that the default engine proves even for a country, so that its times can be set side by side.</summary>
    public const double CoarseGap = 0.1;

    private const double FinestGap = 1e-3;

    // An engine that has missed the coarse gap on so many rungs in a row is not tried on larger ones.
    private const int MostMisses = 2;

    private static readonly double[] Gaps = [CoarseGap, 1e-2, FinestGap];

    private static readonly (string Name, string[] Options)[] Engines =
    [
        ("benders", []),
        ("MILP, HiGHS", ["--engine", "extensive"]),
        ("MILP, SCIP", ["--engine", "extensive", "--solver", "scip"]),
        ("textbook", ["--engine", "textbook"]),
    ];

    /// <param name="seconds">The time limit of each solve.</param>
    /// <param name="plot">Where the SVG goes.</param>
    /// <param name="files">Further rungs, named as for <see cref="Cases.Load"/>.</param>
    public static void Run(double seconds, string plot, string[] files)
    {
        Console.WriteLine(
            $"Seconds to each gap, with a limit of {seconds} s, on {Environment.ProcessorCount} cores.\n"
        );
        Console.WriteLine(
            "| case | stop variables | engine | 10% | 1% | 0.1% | at the end | MB |\n|---|--:|---|--:|--:|--:|---|--:|"
        );
        List<Climb> climbs = [];
        foreach (var (name, planning, stops) in Rungs(files))
        {
            foreach (var (engine, options) in Engines.Where(engine => !HasGivenUp(engine.Name, climbs)))
            {
                var run = ToolProcess.Solve(
                    planning,
                    [.. options, "--gap", $"{FinestGap}", "--time-limit", $"{seconds}"]
                );
                climbs.Add(new Climb(engine, stops, run.SecondsUntil(now => now.Gap <= CoarseGap)));
                var times = string.Join(" | ", Gaps.Select(gap => run.Describe(now => now.Gap <= gap)));
                Console.WriteLine($"| {name} | {stops:N0} | {engine} | {times} | {Ending(run)} | {run.Megabytes:0} |");
            }
        }

        LadderPlot.Save(climbs, seconds, plot);
    }

    private static IEnumerable<(string Name, PlanningCase Case, double Stops)> Rungs(string[] files)
    {
        var corridor = Cases.Load("corridor");
        (string Name, PlanningCase Case)[] rungs =
        [
            ("corridor", corridor),
            ("corridor, 4 × the days", corridor.WithDays(4 * corridor.Days.Count)),
            ("sioux-falls-small", Cases.Load("sioux-falls-small")),
            ("sioux-falls", Cases.Load("sioux-falls")),
            .. files.Select(file => (Path.GetFileName(file), Cases.Load(file))),
        ];
        return rungs.Select(rung => (rung.Name, rung.Case, Stops: StopsOf(rung.Case))).OrderBy(rung => rung.Stops);
    }

    private static double StopsOf(PlanningCase planning)
    {
        var problem = FcsPlanner.For(planning).Build().Problem;
        var steps = (double)problem.Periods * problem.Scenarios * problem.Days.Sum(day => day.Steps);
        return steps * problem.Recourse.StopsPerStep;
    }

    private static bool HasGivenUp(string engine, List<Climb> climbs)
    {
        var latest = climbs.Where(climb => climb.Engine == engine).TakeLast(MostMisses);
        return latest.Count(climb => climb.Seconds is null) == MostMisses;
    }

    private static string Ending(ToolProcess run) =>
        run switch
        {
            { Result: { Gap: { } gap } result } => $"{result.TotalCost:N0}, gap {gap:P2}",
            { Result: { } result } => $"{result.TotalCost:N0}, no bound",
            { WasRefused: true } => "refused: too large",
            _ => "no plan",
        };
}
