namespace FcsPlanning.Benders;

/// <summary>Which subproblems are worth solving at a master's optimum. Most have no weight in its worst case.</summary>
internal static class SubproblemSelection
{
    // A worst case seldom weighs more, since each takes a binding row of the set.
    private const int MostScenarios = 4;

    // A scenario with no probability would get some if it became dear.
    private const double LeastProbability = 0.05;

    // As a share of the search's cost tolerance. A subproblem that was missed by less is not looked at first.
    private const double LeastViolation = 0.01;

    /// <summary>All days of the heaviest scenario, and of those on which the worst case puts most weight.</summary>
    public static IEnumerable<SubproblemId> Weighty(PlanningProblem problem, Relaxation relaxation)
    {
        foreach (var (period, estimate) in relaxation.Periods.Index())
        {
            var order = problem.Recourse.HeaviestFirst(period);
            var chosen = order
                .Where(estimate.HasWeight)
                .OrderByDescending(estimate.ProbabilityOf)
                .Take(MostScenarios)
                .Append(order[0])
                .ToHashSet();
            for (var day = 0; day < problem.Days.Length; day++)
            {
                foreach (var scenario in order.Where(chosen.Contains))
                {
                    yield return new SubproblemId(period, scenario, day);
                }
            }
        }
    }

    /// <summary>Of those, the ones whose cuts have lately been violated most, with each day's together.</summary>
    public static List<SubproblemId> MostViolated(
        PlanningProblem problem,
        SharedState shared,
        Relaxation relaxation,
        int most
    )
    {
        var ranked = Weighty(problem, relaxation)
            .Where(id => Score(id) > LeastViolation * shared.CostTolerance)
            .OrderByDescending(Score);
        return [.. ranked.Take(most).OrderBy(id => (id.Period, id.Day))];

        double Score(SubproblemId id) =>
            shared.RecentViolationOf(id)
            * Math.Max(LeastProbability, relaxation.Periods[id.Period].ProbabilityOf(id.Scenario));
    }

    /// <summary>All feasibility cuts, and for each subproblem the optimality cut that the master's point violates most.</summary>
    public static List<Cut> DeepestCuts(IEnumerable<SeparationResult> results, Relaxation relaxation)
    {
        var bySubproblem = results.SelectMany(result => result.Cuts).GroupBy(cut => cut.Subproblem);
        return [.. bySubproblem.SelectMany(cuts => cuts.Key is null ? cuts : Deepest(cuts))];

        IEnumerable<Cut> Deepest(IEnumerable<Cut> cuts) => [cuts.MaxBy(cut => cut.Form.ValueAt(relaxation.Values))!];
    }
}
