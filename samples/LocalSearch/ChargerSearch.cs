using FcsPlanning.Modeling;
using FcsPlanning.Solvers;

namespace LocalSearch;

/// <summary>
/// A heuristic with no bound. It starts from the largest station at every site, and changes one site's chargers from some period
/// on, or moves them to another site, for as long as that lowers the true cost. It builds no solar or storage, and upgrades no line.
/// </summary>
public sealed class ChargerSearch : ISolutionStrategy
{
    public void Solve(SolveContext context)
    {
        var problem = context.Problem;
        var stations = problem.FirstStage.Stations;
        var model = problem.FirstStage.CreateModel(takesCuts: false);
        using var session = context.Solver.Open(model);

        // By site and period. A site with no chargers has no station.
        int[][] best =
        [
            .. stations.Select(station => Enumerable.Repeat(station.Design.Charger.Max, problem.Periods).ToArray()),
        ];
        var bestCost = CostOf(best);
        var hasImproved = true;
        while (hasImproved)
        {
            hasImproved = false;
            foreach (var neighbour in Neighbours(best))
            {
                var cost = CostOf(neighbour);
                if (cost < bestCost)
                {
                    best = neighbour;
                    bestCost = cost;
                    hasImproved = true;
                }
            }
        }

        // The first stage knows the rules: it refuses what breaks one, and adds the substations that the chargers need.
        double CostOf(int[][] chargers)
        {
            foreach (var (station, counts) in stations.Zip(chargers))
            {
                for (var period = 0; period < problem.Periods; period++)
                {
                    Fix(station.Chargers.Variables[period], counts[period]);
                    Fix(station.Open.Variables[period], Math.Sign(counts[period]));
                }
            }

            var solution = session.Solve(SolveOptions.Default, context.CancellationToken);
            if (solution.Status != SolveStatus.Optimal)
            {
                return double.PositiveInfinity;
            }

            return context.Offer(problem.FirstStage.PlanAt(solution.Values)) ?? double.PositiveInfinity;
        }

        // The decision's own bounds still hold, so a count outside them is infeasible.
        void Fix(Variable decision, int value) =>
            model.Variables[decision.Index].SetBounds(Math.Max(decision.Lower, value), Math.Min(decision.Upper, value));
    }

    private static IEnumerable<int[][]> Neighbours(int[][] chargers)
    {
        foreach (var (site, counts) in chargers.Index())
        {
            for (var period = 0; period < counts.Length; period++)
            {
                int[] tried = [0, counts[period] / 2, counts[period] - 1, counts[period] + 1];
                foreach (var count in tried.Distinct().Where(count => count >= 0 && count != counts[period]))
                {
                    yield return With(chargers, site, Passing(counts, period, count));
                }
            }

            foreach (var (other, theirs) in chargers.Index().Where(other => other.Index > site))
            {
                yield return With(With(chargers, site, theirs), other, counts);
            }
        }
    }

    /// <summary>The nearest counts that have this one in a period, and never fall.</summary>
    private static int[] Passing(int[] counts, int period, int count) =>
        [
            .. counts[..period].Select(earlier => Math.Min(earlier, count)),
            count,
            .. counts[(period + 1)..].Select(later => Math.Max(later, count)),
        ];

    private static int[][] With(int[][] chargers, int site, int[] counts) =>
        [.. chargers[..site], counts, .. chargers[(site + 1)..]];
}
