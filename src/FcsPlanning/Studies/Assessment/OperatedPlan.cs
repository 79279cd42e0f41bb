namespace FcsPlanning;

/// <summary>Sees each step of an operation, from any thread.</summary>
internal delegate void StepWatch(SubproblemId id, int step, StepDispatch dispatch);

/// <summary>A plan operated on every day of every period and scenario, with what each step came to.</summary>
internal sealed class OperatedPlan
{
    // In kW, or trips an hour. Anything less is a solver's rounding, which a year of hours would blow up.
    private const double LeastRate = 1e-6;

    private readonly PlanningProblem problem;
    private readonly StepWatch? watch;

    // By period and day, then by scenario.
    private readonly Dictionary<(int Period, int Day), OperatedDay[]> days;

    public OperatedPlan(
        PlanningProblem problem,
        double[] point,
        SolveSettings settings,
        StepWatch? watch,
        Action dayDone,
        CancellationToken cancellationToken
    )
    {
        this.problem = problem;
        this.watch = watch;
        Point = point;
        using var team = new SolverTeam(problem, settings.Solver, settings.Threads);
        var batch = Enumerable
            .Range(0, problem.Days.Length)
            .SelectMany(day => Periods.Select(period => (period, day)))
            .ToList();
        days = batch.Zip(team.ForDays(batch, Operate)).ToDictionary();

        OperatedDay[] Operate(SubproblemSolver solver, (int Period, int Day) unit)
        {
            var scenarios = solver.Operate(
                unit.Period,
                unit.Day,
                problem.Recourse.HeaviestFirst(unit.Period),
                point,
                Read,
                cancellationToken
            );
            dayDone();
            return scenarios;
        }
    }

    public double[] Point { get; }

    private IEnumerable<int> Periods => Enumerable.Range(0, problem.Periods);

    /// <summary>A year's operating cost by scenario, in currency.</summary>
    public double[] ScenarioCosts(int period) =>
        [
            .. Enumerable
                .Range(0, problem.Scenarios)
                .Select(scenario =>
                    Enumerable.Range(0, problem.Days.Length).Sum(day => days[(period, day)][scenario].Cost)
                ),
        ];

    /// <param name="name">The distribution's name.</param>
    /// <param name="draws">By draw, period and scenario: a probability.</param>
    public DistributionTest Under(string name, IReadOnlyList<IReadOnlyList<double>[]> draws)
    {
        List<ServiceFigures> byHour = [];
        List<ServiceFigures> byDay = [];
        List<ServiceFigures> byPeriod = [];
        foreach (var period in Periods)
        {
            double[] weights =
            [
                .. Enumerable
                    .Range(0, problem.Scenarios)
                    .Select(scenario => draws.Average(draw => draw[period][scenario])),
            ];
            foreach (var (index, day) in problem.DaysAsListed)
            {
                var scenarios = days[(period, index)];
                var steps = ExpectedSteps(scenarios, weights, day)
                    .ConvertAll(step => step with { Period = period + 1 });
                var cost = Expected(scenarios.Select(scenario => scenario.Cost), weights);
                byHour.AddRange(steps);
                byDay.Add(Sum(steps, 1) with { Period = period + 1, Day = problem.NameOf(day), OperatingCost = cost });
            }

            byPeriod.Add(Sum(byDay.Where(day => day.Period == period + 1), 1) with { Period = period + 1 });
        }

        var totals = TotalCosts(draws);
        return new DistributionTest(
            name,
            totals.Average(),
            (totals.Min(), totals.Max()),
            Sum(byPeriod, 1.0 / problem.Periods),
            byPeriod,
            byDay,
            byHour
        );
    }

    private static double Expected(IEnumerable<double> values, IEnumerable<double> probabilities) =>
        values.Zip(probabilities, (value, probability) => value * probability).Sum();

    private static ServiceFigures Sum(IEnumerable<ServiceFigures> parts, double weight) =>
        ServiceFigures.Weighted(parts.Select(part => (part, weight)));

    private List<double> TotalCosts(IReadOnlyList<IReadOnlyList<double>[]> draws)
    {
        var rent = problem.FirstStage.Cost.ValueAt(Point) * problem.MoneyUnit;
        var costs = Periods.Select(ScenarioCosts).ToList();
        return
        [
            .. draws.Select(draw =>
                rent + Periods.Sum(period => problem.Weight(period) * Expected(costs[period], draw[period]))
            ),
        ];
    }

    private List<ServiceFigures> ExpectedSteps(OperatedDay[] scenarios, double[] weights, Day day)
    {
        var label = problem.NameOf(day);
        return
        [
            .. Enumerable
                .Range(0, day.Steps)
                .Select(step => ExpectedStep(step) with { Day = label, Hour = step * day.HoursPerStep }),
        ];

        ServiceFigures ExpectedStep(int step) =>
            ServiceFigures.Weighted(scenarios.Select(scenario => scenario.Steps[step]).Zip(weights));
    }

    private OperatedDay Read(SolvedSubproblem solved)
    {
        var day = problem.Days[solved.Id.Day];
        List<ServiceFigures> steps = [];
        foreach (var (step, dispatch) in solved.Steps.Index())
        {
            watch?.Invoke(solved.Id, step, dispatch);
            var cost = day.DaysPerYear * dispatch.Cost;
            steps.Add(
                new ServiceFigures(
                    cost,
                    Yearly(dispatch.ServedKw),
                    Yearly(dispatch.UnservedKw),
                    Yearly(dispatch.ShedKw)
                )
                {
                    LostTrips = Yearly(dispatch.LostPerHour),
                }
            );
        }

        return new OperatedDay(solved.Solution.Objective * problem.MoneyUnit, steps);

        double Yearly(double rate) => rate > LeastRate ? rate * day.HoursPerStep * day.DaysPerYear : 0;
    }

    private sealed record OperatedDay(double Cost, List<ServiceFigures> Steps);
}
