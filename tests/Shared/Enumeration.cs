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
        model = problem.FirstStage.CreateModelWithoutCoverage();
        while (model.Variables.Count < problem.FirstStage.PointSize)
        {
            model.AddVariable("fewest_stops", 1, 1);
        }
        rent = model.ExpressionOf(model.Objective);
        duals = [.. Enumerable.Range(0, problem.Periods).Select(AddWorstCase)];
        scheduleBounds = problem.FirstStage.Schedule.Select(open => (open.Lower, open.Upper)).ToArray();
    }

    /// <param name="builder">The case and variant.</param>
    /// <param name="cutoff">Given as the optimum if no plan costs less.</param>
    public static (double Optimum, int Schedules, int EmptySets) Of(
        PlannerBuilder builder,
        double cutoff = double.PositiveInfinity
    )
    {
        var problem = builder.Compose(Token);
        var covering = Schedules(problem).Where(open => HasCoverage(problem, open)).ToList();
        var allowed = WithDistributions(problem, covering);
        var optimum = new Enumeration(problem).Cheapest(allowed, cutoff / problem.MoneyUnit);
        return (optimum * problem.MoneyUnit, covering.Count, covering.Count - allowed.Count);
    }

    /// <summary>What a plan costs in this model; infinite if the model does not allow it.</summary>
    public static double CostOf(PlannerBuilder builder, Plan plan)
    {
        // A plan is written with six decimals of a kW, and columns are in MW.
        const double Rounding = 1e-8;

        var problem = builder.Compose(Token);
        var point = problem.FirstStage.AmountsOf(plan);
        var enumeration = new Enumeration(problem);
        var contracts = problem.FirstStage.Stations.SelectMany(station => station.ContractedMw);
        foreach (var decision in problem.FirstStage.Stocks.SelectMany(stock => stock.Variables).Concat(contracts))
        {
            var value = point[decision.Index];
            var play = decision.IsInteger ? 0 : Rounding;
            enumeration
                .model.Variables[decision.Index]
                .SetBounds(Math.Max(decision.Lower, value - play), Math.Min(decision.Upper, value + play));
        }

        List<double[]> schedule = [point[..problem.FirstStage.Schedule.Length]];
        var allowed = WithDistributions(problem, schedule.FindAll(open => HasCoverage(problem, open)));
        return enumeration.Cheapest(allowed, double.PositiveInfinity) * problem.MoneyUnit;
    }

    private static List<double[]> WithDistributions(PlanningProblem problem, List<double[]> schedules)
    {
        foreach (var set in problem.AmbiguitySets)
        {
            using var search = new WorstCaseSearch(Solver, set);
            schedules = schedules.FindAll(open =>
                search.Find(new double[set.Scenarios], set.LimitsAt(open)) is not null
            );
        }

        return schedules;
    }

    /// <summary>In a reflected order, so that each differs from the last at one site and its LP starts nearly solved.</summary>
    private static IEnumerable<double[]> Schedules(PlanningProblem problem)
    {
        List<int[]> openings =
        [
            [],
        ];
        for (var site = 0; site < problem.Siting.Pools; site++)
        {
            var shorter = openings;
            openings = [];
            for (var period = 0; period <= problem.Periods; period++)
            {
                openings.AddRange(shorter.Select(int[] (others) => [.. others, period]));
                shorter.Reverse();
            }
        }

        return openings.Select(opensIn =>
            Enumerable
                .Range(0, problem.Periods)
                .SelectMany(period => opensIn.Select(first => period >= first ? 1.0 : 0))
                .ToArray()
        );
    }

    private static bool HasCoverage(PlanningProblem problem, double[] open) =>
        Enumerable
            .Range(0, problem.Periods)
            .All(p =>
            {
                var trips = problem.Traffic.Trips;
                var planning = problem.Case;
                var drivable = trips
                    .Where(trip =>
                        trip.CoverSets.All(set => set.Any(site => open[p * problem.Siting.Pools + site] == 1))
                    )
                    .ToList();
                return planning.Prices.LostPerTrip is null
                    ? drivable.Count == trips.Count
                    : drivable.Sum(trip => trip.Trip.VehiclesPerDay)
                        >= (planning.Horizon.MinCoverage?[p + 1] ?? 0) * trips.Sum(trip => trip.Trip.VehiclesPerDay);
            });

    /// <summary>Every schedule gets its LP, and its tree too unless that LP is already dearer than a known plan.</summary>
    private double Cheapest(List<double[]> schedules, double cutoff)
    {
        var integers = model.Variables.Where(column => column.IsInteger).ToArray();
        Array.ForEach(integers, column => column.IsInteger = false);
        using var session = Solver.Open(model);
        var relaxed = schedules
            .FindAll(IsWithinBounds)
            .ConvertAll(open =>
            {
                Fix(open);
                return (Open: open, Floor: Minimum(session, cutoff));
            });

        var tree = new BranchAndBound(integers, session);
        var best = cutoff;
        foreach (
            var (open, _) in relaxed.OrderBy(schedule => schedule.Floor).TakeWhile(schedule => schedule.Floor < best)
        )
        {
            Fix(open);
            best = tree.Minimum(best) ?? MinimumOfMilp(session, integers, best);
        }

        return best;
    }

    private bool IsWithinBounds(double[] open) =>
        open.Zip(scheduleBounds).All(x => x.First >= x.Second.Lower && x.First <= x.Second.Upper);

    private void Fix(double[] open)
    {
        for (var j = 0; j < open.Length; j++)
        {
            model.Variables[j].SetBounds(open[j], open[j]);
        }

        var worstCases = problem.AmbiguitySets.Select(
            (set, p) => problem.Weight(p) * duals[p].Zip(set.LimitsAt(open), (dual, limit) => limit * dual).Sum()
        );
        model.Minimize(rent + worstCases.Sum());
    }

    private double MinimumOfMilp(ISolverSession session, Variable[] integers, double cutoff)
    {
        Array.ForEach(integers, column => column.IsInteger = true);
        Row[] limit = double.IsFinite(cutoff)
            ? [model.Add("cutoff", model.ExpressionOf(model.Objective) <= cutoff)]
            : [];
        var minimum = Minimum(session, cutoff);
        model.Remove(limit);
        Array.ForEach(integers, column => column.IsInteger = false);
        return minimum;
    }

    private static double Minimum(ISolverSession session, double cutoff)
    {
        var solution = session.SolveWithRetry(
            new SolveOptions { RelativeGap = BranchAndBound.RelativeGap, Cutoff = cutoff },
            Token
        );
        Assert.Contains(
            solution.Status,
            (SolveStatus[])[SolveStatus.Optimal, SolveStatus.Infeasible, SolveStatus.Limit]
        );
        return Math.Min(solution.Objective, cutoff);
    }

    private Variable[] AddWorstCase(int period)
    {
        var rows = problem.AmbiguitySets[period].Rows;
        var own = rows.Select(row => model.AddVariable("dual", row.IsEquation ? double.NegativeInfinity : 0)).ToArray();
        foreach (var (column, isFree) in problem.AmbiguitySets[period].IsFree.Index())
        {
            // A set's columns past the probabilities, such as a ball's moves, cost nothing.
            var cost = column < problem.Scenarios ? AddScenario(period, column) : 0;
            var cover = rows.Zip(own, (row, dual) =>
                    row.Terms.Terms.FirstOrDefault(term => term.Column == column).Coefficient * dual
                )
                .Sum();
            model.Add("covers", isFree ? cover == cost : cover >= cost);
        }

        return own;
    }

    private LinearExpression AddScenario(int period, int scenario) =>
        Enumerable
            .Range(0, problem.Days.Length)
            .Select(day => problem.Recourse.ProgramOf(period, day).Program)
            .Sum(program =>
                model.ExpressionOf(program.Embed(model, form => problem.Recourse.Substitute(period, scenario, form)))
            );
}
