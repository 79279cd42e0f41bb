namespace FcsPlanning;

/// <summary>A plan operated on every day of every period and scenario, with what each step came to.</summary>
internal sealed class OperatedPlan
{
    private readonly PlanningProblem problem;

    // By period and day, then by scenario.
    private readonly Dictionary<(int Period, int Day), (double Cost, ServiceFigures[] Steps)[]> days;

    /// <param name="problem">The problem.</param>
    /// <param name="point">The plan.</param>
    /// <param name="settings">The solver and threads.</param>
    /// <param name="watch">Sees each step, from any thread.</param>
    /// <param name="dayDone">Called after each day of a period.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public OperatedPlan(
        PlanningProblem problem,
        double[] point,
        SolveSettings settings,
        Action<BlockId, int, StepReader, double[]>? watch,
        Action dayDone,
        CancellationToken cancellationToken
    )
    {
        this.problem = problem;
        Point = point;
        using var team = new SolverTeam(problem, settings.Solver, settings.Threads);
        var batch = Enumerable
            .Range(0, problem.Days.Length)
            .SelectMany(day => Enumerable.Range(0, problem.Periods).Select(period => (period, day)))
            .ToList();
        days = batch
            .Zip(team.ForDays(batch, (worker, unit) =>
                {
                    var scenarios = worker.Operate(unit.Period, unit.Day, point, Read, cancellationToken);
                    dayDone();
                    return scenarios;
                }))
            .ToDictionary();

        (double, ServiceFigures[]) Read(SolvedBlock solved)
        {
            var day = solved.Solution.IsFeasible
                ? problem.Days[solved.Id.Day]
                : throw PlanPricer.Inoperable(problem, solved.Id);
            var values = solved.Values;
            return (
                solved.Solution.Objective * problem.MoneyUnit,
                [
                    .. solved.Block.Readers.Select(
                        (step, t) =>
                        {
                            watch?.Invoke(solved.Id, t, step, values);
                            return new ServiceFigures(
                                day.DaysPerYear * step.Cost.ValueAt(values),
                                Yearly(step.ServedKw),
                                Yearly(step.UnservedKw),
                                Yearly(step.ShedKw)
                            )
                            {
                                LostTrips = Yearly(step.LostPerHour),
                            };
                        }
                    ),
                ]
            );

            double Yearly(LinearForm kw) =>
                kw.ValueAt(values) is > 1e-6 and var power ? power * day.HoursPerStep * day.DaysPerYear : 0;
        }
    }

    public double[] Point { get; }

    /// <summary>A year's operating cost by scenario, in currency.</summary>
    public double[] ScenarioCosts(int period) =>
        [
            .. Enumerable
                .Range(0, problem.Scenarios)
                .Select(s => Enumerable.Range(0, problem.Days.Length).Select(d => days[(period, d)][s].Cost).Sum()),
        ];

    /// <param name="name">The distribution's name.</param>
    /// <param name="draws">By draw, period and scenario: a probability.</param>
    public DistributionTest Under(string name, IReadOnlyList<IReadOnlyList<double>[]> draws)
    {
        var periods = Enumerable.Range(0, problem.Periods).ToList();
        var rent = problem.FirstStage.Model.Objective.ValueAt(Point) * problem.MoneyUnit;
        var costs = periods.ConvertAll(ScenarioCosts);
        var totals = draws
            .Select(draw =>
                rent
                + periods
                    .Select(p => problem.Weight(p) * costs[p].Zip(draw[p], (cost, weight) => cost * weight).Sum())
                    .Sum()
            )
            .ToList();
        List<ServiceFigures> byDay = [],
            byHour = [];
        foreach (var p in periods)
        {
            double[] weights =
            [
                .. Enumerable.Range(0, problem.Scenarios).Select(s => draws.Average(draw => draw[p][s])),
            ];
            foreach (var (d, day) in problem.DaysAsListed)
            {
                var scenarios = days[(p, d)];
                var label = problem.NameOf(day);
                var steps = Enumerable
                    .Range(0, day.Steps)
                    .Select(t =>
                        ServiceFigures.Weighted(scenarios.Select(scenario => scenario.Steps[t]).Zip(weights)) with
                        {
                            Period = p + 1,
                            Day = label,
                            Hour = t * day.HoursPerStep,
                        }
                    )
                    .ToList();
                byHour.AddRange(steps);
                byDay.Add(
                    Sum(steps, 1) with
                    {
                        Period = p + 1,
                        Day = label,
                        OperatingCost = scenarios.Zip(weights, (scenario, weight) => scenario.Cost * weight).Sum(),
                    }
                );
            }
        }

        var byPeriod = periods.ConvertAll(p => Sum(byDay.Where(day => day.Period == p + 1), 1) with { Period = p + 1 });
        return new DistributionTest(
            name,
            totals.Average(),
            (totals.Min(), totals.Max()),
            Sum(byPeriod, 1.0 / periods.Count),
            byPeriod,
            byDay,
            byHour
        );

        static ServiceFigures Sum(IEnumerable<ServiceFigures> parts, double weight) =>
            ServiceFigures.Weighted(parts.Select(part => (part, weight)));
    }
}
