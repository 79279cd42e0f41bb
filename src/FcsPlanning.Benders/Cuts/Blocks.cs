namespace FcsPlanning.Benders;

/// <summary>Which operating LPs matter at a master's optimum, and by how much.</summary>
internal static class Blocks
{
    private const int MostScenarios = 4;

    /// <summary>All days of the heaviest scenario, and of those on which the worst case puts most weight.</summary>
    public static IEnumerable<BlockId> ThatCount(PlanningProblem problem, Relaxation relaxed) =>
        relaxed.Periods.SelectMany(
            (period, p) =>
            {
                var order = problem.Recourse.ScenarioOrder[p];
                var weighty = order
                    .Where(s => period.Worst?.Probabilities[s] > 1e-9)
                    .OrderByDescending(s => period.Worst!.Probabilities[s])
                    .Take(MostScenarios)
                    .ToHashSet();
                return Enumerable
                    .Range(0, problem.Days.Length)
                    .SelectMany(day =>
                        order.Where(s => s == order[0] || weighty.Contains(s)).Select(s => new BlockId(p, s, day))
                    );
            }
        );

    /// <summary>Of those that count, the ones that the master has lately missed most. A scenario with no probability would get some if it became dear.</summary>
    public static List<BlockId> Hot(PlanningProblem problem, Knowledge knowledge, Relaxation relaxed, int most) =>
        [
            .. ThatCount(problem, relaxed)
                .Select(block =>
                    (
                        Block: block,
                        Heat: knowledge.Heat.GetValueOrDefault(block)
                            * Math.Max(0.05, relaxed.Periods[block.Period].Worst?.Probabilities[block.Scenario] ?? 0)
                    )
                )
                .Where(block => block.Heat > knowledge.Tolerance / 100)
                .OrderByDescending(block => block.Heat)
                .Take(most)
                .Select(block => block.Block)
                .OrderBy(block => (block.Period, block.Day)),
        ];

    /// <summary>The findings' cuts, and of several for one LP the one that the master's point breaks most.</summary>
    public static List<Cut> DeepestCuts(IEnumerable<Finding> findings, Relaxation relaxed) =>
        [
            .. findings
                .SelectMany(finding => finding.Cuts)
                .GroupBy(cut => cut.Block)
                .SelectMany(cuts =>
                    cuts.Key is null ? cuts.AsEnumerable() : [cuts.MaxBy(cut => cut.Form.ValueAt(relaxed.Values))!]
                ),
        ];

    /// <summary>By how much cuts raise the objective at the master's point. Only what they show counts, or the same point could be rejected for ever.</summary>
    public static double Missed(PlanningProblem problem, List<Cut> cuts, Relaxation relaxed, MasterProblem master)
    {
        var missed = cuts.Exists(cut => cut.Block is null && cut.Form.ValueAt(relaxed.Values) > 1e-5)
            ? double.PositiveInfinity
            : 0;
        foreach (
            var period in cuts.Where(cut => cut.Block is not null)
                .GroupBy(cut => cut.Block!.Value.Period, cut => (Block: cut.Block!.Value, cut.Form))
        )
        {
            var costs = master.Periods[period.Key].ScenarioCosts(relaxed.Values);
            foreach (var (block, form) in period)
            {
                costs[block.Scenario] += Math.Max(0, form.ValueAt(relaxed.Values) - relaxed.ExcessOf(block));
            }

            var rise =
                master.Periods[period.Key].Assess(costs).Worst?.ExpectedCost
                - relaxed.Periods[period.Key].Worst?.ExpectedCost;
            missed += problem.Weight(period.Key) * Math.Max(0, rise ?? 0);
        }

        return missed;
    }
}
