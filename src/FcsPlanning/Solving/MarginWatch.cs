using FcsPlanning.Grid;

namespace FcsPlanning;

/// <summary>Runs a plan's dispatch through AC power flow, and widens the margin of each limit that breaks. Safe to share between threads.</summary>
internal sealed class MarginWatch
{
    // A margin is this many times what the linear model misses by, since the next plan's losses will differ a little.
    private const double Safety = 1.05;

    // Where the voltage collapses, nothing says by how much the model misses.
    private const double StepAfterCollapsePu = 0.02;

    private readonly Lock gate = new();
    private readonly Feeder feeder;
    private readonly GridWatch limits;
    private readonly GridMargins before;
    private readonly Dictionary<string, LineMargin> lines;
    private double lowVoltagePu;
    private double highVoltagePu;
    private bool hasBroken;

    private MarginWatch(PlanningProblem problem, double[] point)
    {
        feeder = problem.Feeder;
        limits = new GridWatch(problem, point);
        before = problem.Formulation.GridMargins ?? new GridMargins();
        lines = before.Lines.DistinctBy(margin => margin.Line).ToDictionary(margin => margin.Line);
        lowVoltagePu = before.LowVoltagePu;
        highVoltagePu = before.HighVoltagePu;
    }

    /// <summary>The margins to try next; null if the plan breaks no limit in any step of any scenario.</summary>
    public static GridMargins? Widen(
        PlanningProblem problem,
        Plan plan,
        SolveSettings settings,
        CancellationToken cancellationToken
    )
    {
        if (problem.Feeder.Branches.Count == 0)
        {
            return null;
        }

        var point = problem.FirstStage.PointOf(plan, settings.Solver);
        var watch = new MarginWatch(problem, point);
        _ = new OperatedPlan(problem, point, settings, watch.See, dayDone: () => { }, cancellationToken);
        var wider = new GridMargins
        {
            Lines = [.. watch.lines.Values.OrderBy(margin => margin.Line, NaturalOrder.Instance)],
            LowVoltagePu = watch.lowVoltagePu,
            HighVoltagePu = watch.highVoltagePu,
        };
        return watch.hasBroken ? wider : null;
    }

    private static double FlowMargin(double ac, double linear, double? limit, double margin) =>
        Math.Abs(ac) > limit + AcWatch.FlowTolerance
            ? Wider(margin, Math.Abs(ac) - Math.Abs(linear), decimals: 1)
            : margin;

    /// <summary>Rounded up, so that runs agree on it and people can read it.</summary>
    private static double Wider(double margin, double missedBy, int decimals) =>
        Math.Max(margin, Math.Round(Safety * missedBy, decimals, MidpointRounding.ToPositiveInfinity));

    private void See(SubproblemId id, int step, StepDispatch dispatch)
    {
        var ac = AcPowerFlow.Solve(feeder, dispatch.NetDemandKw, dispatch.NetDemandKvar);
        var linear = LinearDistFlow.StateOf(feeder, dispatch.NetDemandKw, dispatch.NetDemandKvar);
        lock (gate)
        {
            if (ac is null)
            {
                hasBroken = true;
                lowVoltagePu = Math.Max(lowVoltagePu, before.LowVoltagePu + StepAfterCollapsePu);
                return;
            }

            foreach (var (k, branch) in feeder.Branches.Index())
            {
                SeeVoltage(ac.VoltagesPu[branch.To], linear.VoltagesPu[branch.To]);
                SeeLine(id.Period, k, ac, linear);
            }
        }
    }

    private void SeeVoltage(double ac, double linear)
    {
        const int Decimals = 5;
        var (low, high) = feeder.Grid.VoltageRangePu;
        if (ac < low - AcWatch.VoltageTolerance)
        {
            hasBroken = true;
            lowVoltagePu = Wider(lowVoltagePu, linear - ac, Decimals);
        }

        if (ac > high + AcWatch.VoltageTolerance)
        {
            hasBroken = true;
            highVoltagePu = Wider(highVoltagePu, ac - linear, Decimals);
        }
    }

    private void SeeLine(int period, int branch, AcSolution ac, AcSolution linear)
    {
        var (kw, kvar) = limits.LimitsOf(period, branch);
        var isBroken =
            Math.Abs(ac.FlowsKw[branch]) > kw + AcWatch.FlowTolerance
            || Math.Abs(ac.FlowsKvar[branch]) > kvar + AcWatch.FlowTolerance;
        if (!isBroken)
        {
            return;
        }

        hasBroken = true;
        var id = feeder.Branches[branch].Line.Id;
        var margin = lines.GetValueOrDefault(id) ?? new LineMargin(id, 0, 0);
        lines[id] = margin with
        {
            Kw = FlowMargin(ac.FlowsKw[branch], linear.FlowsKw[branch], kw, margin.Kw),
            Kvar = FlowMargin(ac.FlowsKvar[branch], linear.FlowsKvar[branch], kvar, margin.Kvar),
        };
    }
}
