namespace FcsPlanning.Benders;

/// <summary>Which operating LPs matter at a master's optimum, and by how much.</summary>
internal static class Blocks
{
    private const int MostScenarios = 4;

    /// <summary>All days of the heaviest scenario, and of those on which the worst case puts most weight.</summary>
    public static IEnumerable<BlockId> ThatCount(PlanningProblem problem, Relaxation relaxed) => relaxed.Periods.SelectMany((period, p) =>
    {
        var order = problem.Recourse.ScenarioOrder[p];
        var weighty = order.Where(s => period.Worst?.Probabilities[s] > 1e-9).OrderByDescending(s => period.Worst!.Probabilities[s]).Take(MostScenarios).ToHashSet();
        return Enumerable.Range(0, problem.Days.Length).SelectMany(day => order.Where(s => s == order[0] || weighty.Contains(s)).Select(s => new BlockId(p, s, day)));
    });

    /// <summary>Of those that count, the ones that the master has lately missed most. A scenario with no probability would get some if it became dear.</summary>
    public static List<BlockId> Hot(PlanningProblem problem, Knowledge knowledge, Relaxation relaxed, int most) => [.. ThatCount(problem, relaxed)
        .Select(block => (Block: block, Heat: knowledge.Heat.GetValueOrDefault(block) * Math.Max(0.05, relaxed.Periods[block.Period].Worst?.Probabilities[block.Scenario] ?? 0)))
        .Where(block => block.Heat > knowledge.Tolerance / 100).OrderByDescending(block => block.Heat).Take(most)
        .Select(block => block.Block).OrderBy(block => (block.Period, block.Day))];

    /// <summary>By how much the findings raise the objective at the master's point.</summary>
    public static double Missed(PlanningProblem problem, IReadOnlyList<Finding> findings, Relaxation relaxed, MasterProblem master)
    {
        var missed = 0.0;
        foreach (var period in findings.Where(finding => finding.Cut is not null).GroupBy(finding => finding.Block.Period))
        {
            var costs = master.Periods[period.Key].ScenarioCosts(relaxed.Values);
            foreach (var finding in period)
            {
                // Only what the cut itself shows counts, or the same point could be rejected for ever.
                var shown = finding.Cut!.Form.ValueAt(relaxed.Values);
                missed += finding.Cut.Block is null && shown > 1e-5 ? double.PositiveInfinity : 0;
                costs[finding.Block.Scenario] += finding.Cut.Block is null ? 0 : Math.Max(0, shown - relaxed.ExcessOf(finding.Block));
            }

            var rise = master.Periods[period.Key].Assess(costs).Worst?.ExpectedCost - relaxed.Periods[period.Key].Worst?.ExpectedCost;
            missed += problem.Weight(period.Key) * Math.Max(0, rise ?? 0);
        }

        return missed;
    }
}
