using FcsPlanning.Grid;

namespace FcsPlanning;

/// <summary>Runs each step of the planned operation through AC power flow, and keeps losses and broken limits. Safe to share between threads.</summary>
internal sealed class AcWatch(PlanningProblem problem, double[] point)
{
    // Far below what a planner would mind, and above the solver's tolerances.
    public const double VoltageTolerance = 1e-6;
    public const double FlowTolerance = 1e-2;

    private readonly GridWatch grid = new(problem, point);
    private readonly double[,,] lossKwh = new double[problem.Periods, problem.Scenarios, problem.Days.Length];
    private readonly Dictionary<(int Period, GridLimit Kind, string Item), (Violation Worst, double[] Hours)> broken =
    [];

    public void See(SubproblemId id, int step, IReadOnlyList<double> demandKw, IReadOnlyList<double> demandKvar)
    {
        var feeder = problem.Feeder;
        var day = problem.Days[id.Day];
        if (AcPowerFlow.Solve(feeder, demandKw, demandKvar) is not { } state)
        {
            Note(GridLimit.Collapse, "grid", 0, demandKw.Sum());
            return;
        }

        grid.See(id, state);
        lossKwh[id.Period, id.Scenario, id.Day] += state.LossKw * day.HoursPerStep * day.DaysPerYear;
        var (low, high) = feeder.Grid.VoltageRangePu;
        foreach (var (k, (line, _, bus)) in feeder.Branches.Index())
        {
            var voltage = state.VoltagesPu[bus];
            var (kw, kvar) = grid.LimitsOf(id.Period, k);
            NoteIf(voltage < low - VoltageTolerance, GridLimit.LowVoltage, feeder.Buses[bus].Id, low, voltage);
            NoteIf(voltage > high + VoltageTolerance, GridLimit.HighVoltage, feeder.Buses[bus].Id, high, voltage);
            NoteIf(
                Math.Abs(state.FlowsKw[k]) > kw + FlowTolerance,
                GridLimit.ActiveFlow,
                line.Id,
                kw ?? 0,
                Math.Abs(state.FlowsKw[k])
            );
            NoteIf(
                Math.Abs(state.FlowsKvar[k]) > kvar + FlowTolerance,
                GridLimit.ReactiveFlow,
                line.Id,
                kvar ?? 0,
                Math.Abs(state.FlowsKvar[k])
            );
        }

        void NoteIf(bool isBroken, GridLimit kind, string item, double limit, double value)
        {
            if (isBroken)
            {
                Note(kind, item, limit, value);
            }
        }

        void Note(GridLimit kind, string item, double limit, double value) =>
            Keep(
                new Violation(
                    id.Period + 1,
                    kind,
                    item,
                    limit,
                    value,
                    id.Scenario + 1,
                    problem.NameOf(day),
                    step * day.HoursPerStep,
                    day.HoursPerStep * day.DaysPerYear
                )
            );
    }

    public AcCheck ToCheck() =>
        new(
            grid.ToProfile(),
            [
                .. Enumerable
                    .Range(0, problem.Periods)
                    .Select(p =>
                        Spread.Of(
                            Enumerable
                                .Range(0, problem.Scenarios)
                                .Select(s =>
                                    Enumerable.Range(0, problem.Days.Length).Select(d => lossKwh[p, s, d]).Sum()
                                )
                        )
                    ),
            ],
            [
                .. broken
                    .Values.Select(limit => limit.Worst with { HoursPerYear = Math.Round(limit.Hours.Max(), 6) })
                    .OrderBy(violation => (violation.Period, violation.Kind))
                    .ThenBy(violation => violation.Item, NaturalOrder.Instance),
            ]
        );

    private void Keep(Violation violation)
    {
        lock (broken)
        {
            var key = (violation.Period, violation.Kind, violation.Item);
            var (worst, hours) = broken.TryGetValue(key, out var earlier)
                ? earlier
                : (violation, new double[problem.Scenarios]);
            hours[violation.Scenario - 1] += violation.HoursPerYear;

            // Ties are broken by the moment, so that the threads' timing has no say.
            broken[key] = (
                new[] { worst, violation }
                    .OrderByDescending(one => (Math.Abs(one.Value - one.Limit), -one.Scenario, -one.Hour))
                    .ThenBy(one => one.Day, StringComparer.Ordinal)
                    .First(),
                hours
            );
        }
    }
}
