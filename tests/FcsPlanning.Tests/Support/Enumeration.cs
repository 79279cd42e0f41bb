using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

/// <summary>The optimum by trying every opening schedule. With the schedule fixed, the worst case's dual is linear, and needs no limit.</summary>
internal sealed class Enumeration
{
    private static readonly HighsSolver Solver = new();

    private readonly PlanningProblem problem;
    private readonly Model model;
    private readonly LinearExpression rent;

    // By period and row of its set.
    private readonly Variable[][] duals;
    private readonly (double Lower, double Upper)[] scheduleBounds;

    private Enumeration(PlanningProblem problem)
    {
        this.problem = problem;
        model = problem.FirstStage.Model.Copy();
        problem.FirstStage.Stops.AddTo(model, held: true);
        rent = model.ExpressionOf(model.Objective);
        duals = [.. Enumerable.Range(0, problem.Periods).Select(AddWorstCase)];
        scheduleBounds = Array.ConvertAll(problem.FirstStage.Schedule, open => (open.Lower, open.Upper));
    }

    public static (double Optimum, int Schedules, int EmptySets) Of(PlannerBuilder builder)
    {
        var problem = builder.Compose(checkAmbiguity: false, Token);
        var covering = Schedules(problem).Where(open => HasCoverage(problem, open)).ToList();
        var allowed = covering;
        foreach (var set in problem.Sets)
        {
            using var search = new WorstCaseSearch(Solver, set);
            allowed = allowed.FindAll(open => search.Find(new double[set.Scenarios], set.LimitsAt(open)) is not null);
        }

        return (new Enumeration(problem).Cheapest(allowed), covering.Count, covering.Count - allowed.Count);
    }

    private static IEnumerable<double[]> Schedules(PlanningProblem problem)
    {
        var sites = problem.Traffic.Sites.Count;
        var choices = problem.Periods + 1;
        return Enumerable
            .Range(0, (int)Math.Pow(choices, sites))
            .Select(code =>
                Enumerable
                    .Range(0, problem.Periods * sites)
                    .Select(j => j / sites >= code / (int)Math.Pow(choices, j % sites) % choices ? 1.0 : 0)
                    .ToArray()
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

    /// <summary>Every schedule gets its LP, and its MILP too unless that LP is already dearer than a known plan.</summary>
    private double Cheapest(List<double[]> schedules)
    {
        var integers = model.Variables.Where(column => column.IsInteger).ToList();
        integers.ForEach(column => column.IsInteger = false);
        using var session = Solver.Open(model);
        var relaxed = schedules.ConvertAll(open => (Open: open, Floor: CostOf(open, session)));
        integers.ForEach(column => column.IsInteger = true);
        var best = double.PositiveInfinity;
        foreach (
            var (open, _) in relaxed.OrderBy(schedule => schedule.Floor).TakeWhile(schedule => schedule.Floor < best)
        )
        {
            best = Math.Min(best, CostOf(open, session, below: best));
        }

        return best;
    }

    private double CostOf(double[] open, ISolverSession session, double below = double.PositiveInfinity)
    {
        foreach (var (j, (lower, upper)) in scheduleBounds.Index())
        {
            if (open[j] < lower || open[j] > upper)
            {
                return double.PositiveInfinity;
            }

            model.Variables[j].SetBounds(open[j], open[j]);
        }

        var worstCases = problem.Sets.Select(
            (set, p) => problem.Weight(p) * duals[p].Zip(set.LimitsAt(open), (dual, limit) => limit * dual).Sum()
        );
        model.Minimize(rent + worstCases.Sum());
        Row[] cutoff = double.IsFinite(below)
            ? [model.Add("cutoff", model.ExpressionOf(model.Objective) <= below / problem.MoneyUnit)]
            : [];
        var solution = session.SolveWithRetry(new SolveOptions { RelativeGap = 1e-7 }, Token);
        model.Remove(cutoff);
        Assert.True(
            solution.Status is SolveStatus.Optimal or SolveStatus.Infeasible,
            $"A schedule ended as {solution.Status}."
        );
        return solution.Objective * problem.MoneyUnit;
    }

    private Variable[] AddWorstCase(int period)
    {
        var rows = problem.Sets[period].Rows;
        var own = Array.ConvertAll(rows, row =>
            model.AddVariable("dual", row.IsEquation ? double.NegativeInfinity : 0)
        );
        for (var s = 0; s < problem.Scenarios; s++)
        {
            var cost = Enumerable
                .Range(0, problem.Days.Length)
                .Sum(d =>
                    model.ExpressionOf(
                        problem
                            .Recourse.Block(period, d)
                            .Program.Embed(model, form => problem.Recourse.Substitute(period, s, form))
                    )
                );
            var cover = rows.Zip(own, (row, dual) =>
                    row.Terms.Terms.FirstOrDefault(term => term.Column == s).Coefficient * dual
                )
                .Sum();
            model.Add("covers", cover >= cost);
        }

        return own;
    }
}
