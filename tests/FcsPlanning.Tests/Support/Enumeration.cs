using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

/// <summary>The optimum by trying every opening schedule. With the schedule fixed, the worst case's dual is linear, and needs no limit.</summary>
internal static class Enumeration
{
    public static (double Optimum, int Schedules, int EmptySets) Of(PlannerBuilder builder)
    {
        var (problem, solver) = (builder.Compose(checkAmbiguity: false, Token), new HighsSolver());
        var (sites, choices) = (problem.Traffic.Sites.Count, problem.Periods + 1);
        var schedules = Enumerable
            .Range(0, (int)Math.Pow(choices, sites))
            .Select(code =>
                Enumerable
                    .Range(0, problem.Periods * sites)
                    .Select(j => j / sites >= code / (int)Math.Pow(choices, j % sites) % choices ? 1.0 : 0)
                    .ToArray()
            )
            .Where(open => HasCoverage(problem, open))
            .ToList();
        var allowed = schedules.FindAll(open =>
            problem.Sets.All(set => set.FindWorstCase(solver, new double[set.Scenarios], open) is not null)
        );
        return (
            allowed.Select(open => CostOf(problem, open, solver)).DefaultIfEmpty(double.PositiveInfinity).Min(),
            schedules.Count,
            schedules.Count - allowed.Count
        );
    }

    private static bool HasCoverage(PlanningProblem problem, double[] open) =>
        Enumerable
            .Range(0, problem.Periods)
            .All(p =>
            {
                var (trips, planning) = (problem.Traffic.Trips, problem.Case);
                var drivable = trips
                    .Where(trip =>
                        trip.CoverSets.All(set => set.Any(site => open[p * problem.Traffic.Sites.Count + site] == 1))
                    )
                    .ToList();
                return planning.Prices.LostPerTrip is null
                    ? drivable.Count == trips.Count
                    : drivable.Sum(trip => trip.Trip.VehiclesPerDay)
                        >= (planning.Horizon.MinCoverage?[p + 1] ?? 0) * trips.Sum(trip => trip.Trip.VehiclesPerDay);
            });

    private static double CostOf(PlanningProblem problem, double[] open, ISolver solver)
    {
        var model = problem.FirstStage.Model.Copy();
        problem.FirstStage.Stops.AddTo(model, held: true);
        model.Add("schedule", Enumerable.Range(0, open.Length), j => model.Variables[j] == open[j]);
        var total = model.ExpressionOf(model.Objective);
        foreach (var (p, set) in problem.Sets.Index())
        {
            var duals = Array.ConvertAll(set.Rows, row =>
                model.AddVariable("dual", row.IsEquation ? double.NegativeInfinity : 0)
            );
            total += problem.Weight(p) * duals.Zip(set.LimitsAt(open), (dual, limit) => limit * dual).Sum();
            for (var s = 0; s < problem.Scenarios; s++)
            {
                var cost = Enumerable
                    .Range(0, problem.Days.Length)
                    .Sum(d =>
                        model.ExpressionOf(
                            problem
                                .Recourse.Block(p, d)
                                .Program.Embed(model, form => problem.Recourse.Substitute(p, s, form))
                        )
                    );
                model.Add(
                    "covers",
                    set.Rows.Zip(duals, (row, dual) =>
                            row.Terms.Terms.FirstOrDefault(term => term.Column == s).Coefficient * dual
                        )
                        .Sum() >= cost
                );
            }
        }

        model.Minimize(total);
        return solver.Solve(model, new SolveOptions { RelativeGap = 1e-7 }, Token).Objective * problem.MoneyUnit;
    }
}
