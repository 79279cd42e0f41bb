using FcsPlanning.Grid;

namespace FcsPlanning;

/// <summary>Gathers each scenario's extremes of voltage and flow, step by step. Safe to share between threads.</summary>
internal sealed class GridWatch(PlanningProblem problem, double[] point)
{
    private readonly Dictionary<(int Period, int Scenario), Extremes> seen = [];

    public (double? Kw, double? Kvar) LimitsOf(int period, int branch)
    {
        var line = problem.Feeder.Branches[branch].Line;
        var upgrade = problem.Case.Grid.Upgrade;
        var upgraded = problem.FirstStage.Upgrades[branch]?.AmountAt(point, period) ?? 0;
        return (line.MaxKw + upgraded * (upgrade?.Kw ?? 0), line.MaxKvar + upgraded * (upgrade?.Kvar ?? 0));
    }

    public void See(SubproblemId id, AcSolution state)
    {
        lock (seen)
        {
            if (!seen.TryGetValue((id.Period, id.Scenario), out var extremes))
            {
                extremes = seen[(id.Period, id.Scenario)] = new Extremes(
                    [.. state.VoltagesPu],
                    [.. state.VoltagesPu],
                    new double[state.FlowsKw.Count],
                    new double[state.FlowsKw.Count]
                );
            }

            for (var bus = 0; bus < extremes.Lowest.Length; bus++)
            {
                extremes.Lowest[bus] = Math.Min(extremes.Lowest[bus], state.VoltagesPu[bus]);
                extremes.Highest[bus] = Math.Max(extremes.Highest[bus], state.VoltagesPu[bus]);
            }

            for (var k = 0; k < extremes.Kw.Length; k++)
            {
                extremes.Kw[k] = Math.Max(extremes.Kw[k], Math.Abs(state.FlowsKw[k]));
                extremes.Kvar[k] = Math.Max(extremes.Kvar[k], Math.Abs(state.FlowsKvar[k]));
            }
        }
    }

    public GridProfile ToProfile()
    {
        var periods = seen.GroupBy(entry => entry.Key.Period, entry => entry.Value)
            .OrderBy(period => period.Key)
            .ToList();
        var buses = problem.Feeder.Buses.Index().OrderBy(bus => bus.Item.Id, NaturalOrder.Instance).ToList();
        var lines = problem
            .Feeder.Branches.Index()
            .OrderBy(branch => branch.Item.Line.Id, NaturalOrder.Instance)
            .ToList();
        return new GridProfile(
            [
                .. periods.SelectMany(period =>
                    buses.Select(bus => new BusVoltage(
                        period.Key + 1,
                        bus.Item.Id,
                        Spread.Of(period.Select(year => year.Lowest[bus.Index])),
                        Spread.Of(period.Select(year => year.Highest[bus.Index]))
                    ))
                ),
            ],
            [
                .. periods.SelectMany(period =>
                    lines.Select(line => new LineLoading(
                        period.Key + 1,
                        line.Item.Line.Id,
                        Spread.Of(period.Select(year => year.Kw[line.Index])),
                        Loading(period, line.Index)
                    ))
                ),
            ]
        );
    }

    private Spread? Loading(IGrouping<int, Extremes> period, int branch)
    {
        var (kw, kvar) = LimitsOf(period.Key, branch);
        return kw > 0 || kvar > 0
            ? Spread.Of(
                period.Select(year =>
                    Math.Max(kw > 0 ? year.Kw[branch] / kw.Value : 0, kvar > 0 ? year.Kvar[branch] / kvar.Value : 0)
                )
            )
            : null;
    }

    private sealed record Extremes(double[] Lowest, double[] Highest, double[] Kw, double[] Kvar);
}
