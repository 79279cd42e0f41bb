using System.Globalization;

namespace FcsPlanning;

/// <summary>Solves one day's LP, and reads each station's steps from it.</summary>
internal static class DayOperator
{
    public static DayOperation Operate(
        PlannerBuilder builder,
        Plan plan,
        (int? Period, int? Scenario, string? Day) choice,
        CancellationToken cancellationToken
    )
    {
        var problem = PlanningProblem.Compose(builder.Case, builder.Formulation, solver: null, cancellationToken);
        var point = PlanPoint.Of(problem, plan, builder.Settings.Solver);
        var id = Choose(problem, choice);
        using var worker = new OperatingWorker(problem, builder.Settings.Solver);
        var solved = worker.Operate(id.Period, id.Day, [id.Scenario], point, solved => solved, cancellationToken)[
            id.Scenario
        ];
        var values = solved.Solution.IsFeasible ? solved.Values : throw PlanPricer.Inoperable(problem, id);
        var day = problem.Days[id.Day];
        var steps = solved.Block.Day.Steps;
        var needless = steps.Select(step => solved.Block.NeedlessKw(step.Index, solved)).ToList();
        var stations = problem
            .FirstStage.Stations.Index()
            .Where(station => station.Item.Open.AmountAt(point, id.Period) == 1)
            .Select(station =>
            {
                List<StationHour> hours =
                [
                    .. steps.Select(step =>
                        Read(
                            step.StationAt(station.Index),
                            step.Index * day.HoursPerStep,
                            needless[step.Index][station.Index]
                        )
                    ),
                ];
                return new StationOperation(
                    station.Item.Site.Node,
                    hours,
                    Energy(hours.Select(hour => hour.SimultaneousKw)),
                    Energy(hours.Select(hour => hour.NeedlessKw))
                );
            });
        return new DayOperation(
            id.Period + 1,
            id.Scenario + 1,
            problem.NameOf(day),
            day.HoursPerStep,
            [.. stations.OrderBy(station => station.Node, NaturalOrder.Instance)]
        );

        double Energy(IEnumerable<double> kw) => day.HoursPerStep * kw.Sum();

        double Value(LinearExpression expression) => Math.Round(expression.ToForm().ValueAt(values), 6) + 0.0;

        StationHour Read(StationStep station, double hour, double needlessKw) =>
            new(
                hour,
                Value(station.ChargingKw / problem.ChargeKwh),
                Value(station.UnservedKw / problem.ChargeKwh),
                Value(station.ChargingKw),
                Value(station.SolarKw),
                Value(station.CurtailedKw),
                Value(1000 * station.Charge),
                Value(1000 * station.Discharge),
                Value(1000 * station.Level),
                Value(-station.NetOutputKw),
                Value(needlessKw)
            );
    }

    private static BlockId Choose(PlanningProblem problem, (int? Period, int? Scenario, string? Day) choice)
    {
        FaultList faults = [];
        faults.Within("period", choice.Period, 1, problem.Periods);
        faults.Within("scenario", choice.Scenario, 1, problem.Scenarios);
        var days = problem.DaysAsListed.ToList();
        var profiles = problem.Traffic.Flows.Select(flow => flow.Profile).Distinct().ToList();
        var listed = choice.Day is null
            ? days.IndexOf(
                days.MaxBy(day =>
                    Enumerable
                        .Range(0, day.Item.Steps)
                        .Max(t => profiles.Select(profile => day.Item.ValueOf(profile, t)).Sum())
                )
            )
            : days.FindIndex(day => problem.NameOf(day.Item) == choice.Day);
        listed =
            listed < 0 && int.TryParse(choice.Day, CultureInfo.InvariantCulture, out var number) ? number - 1 : listed;
        if (listed < 0 || listed >= days.Count)
        {
            faults.Add(
                "day",
                $"The case has no day '{choice.Day}'. Give a number from 1 to {days.Count}, or one of: {string.Join(", ", days.Take(12).Select(day => problem.NameOf(day.Item)))}."
            );
        }

        faults.ThrowIfAny();
        var period = (choice.Period ?? problem.Periods) - 1;
        return new BlockId(
            period,
            choice.Scenario - 1 ?? problem.Recourse.ScenarioOrder[period][0],
            days[listed].Index
        );
    }
}
