using FcsPlanning.Solvers;

namespace FcsPlanning.Grid;

/// <summary>Lossless DistFlow for one step. Expressions go in and out in kW and kvar; the rows are in MW, which solves better.</summary>
public sealed class DistFlow
{
    private const double KwPerMw = 1000;

    private readonly ModelScope scope;
    private readonly Feeder feeder;
    private readonly Variable[] p;
    private readonly Variable[] q;
    private readonly LinearExpression[] u;
    private readonly Dictionary<int, (Variable P, Variable Q)> bought;

    /// <summary>Adds the flows, the voltages and the drop along each line, with no limits yet.</summary>
    public DistFlow(ModelScope scope, Feeder feeder)
    {
        ArgumentNullException.ThrowIfNull(scope);
        ArgumentNullException.ThrowIfNull(feeder);
        this.scope = scope;
        this.feeder = feeder;
        p = [.. feeder.Branches.Select(line => Free($"p_mw[{line}]"))];
        q = [.. feeder.Branches.Select(line => Free($"q_mvar[{line}]"))];
        bought = feeder.Sources.ToDictionary(
            bus => bus,
            bus => (scope.AddVariable($"bought_mw[{Id(bus)}]"), Free($"bought_mvar[{Id(bus)}]"))
        );
        u =
        [
            .. feeder.Buses.Select(
                (bus, i) =>
                    bought.ContainsKey(i) ? Square(feeder.Grid.SourceVoltagePu) : (LinearExpression)Free($"u[{bus.Id}]")
            ),
        ];
        foreach (var (k, (line, from, to)) in feeder.Branches.Index())
        {
            scope.Add(
                $"voltage_drop[{line.Id}]",
                u[from] - u[to] == 2 * (line.ROhm * p[k] + line.XOhm * q[k]) / Square(feeder.Grid.BaseKv)
            );
        }
    }

    /// <summary>The active power that all sources buy. None can export.</summary>
    public LinearExpression BoughtKw => KwPerMw * bought.Values.Sum(source => source.P);

    /// <summary>The active flow on a branch, away from the source.</summary>
    public LinearExpression FlowKw(int branch) => KwPerMw * p[branch];

    /// <summary>The reactive flow on a branch, away from the source.</summary>
    public LinearExpression FlowKvar(int branch) => KwPerMw * q[branch];

    /// <summary>The square of a bus's voltage in p.u.</summary>
    public LinearExpression SquaredVoltage(int bus) => u[bus];

    /// <summary>Adds inflow − outflow + bought = net demand at every bus, active and reactive.</summary>
    public void Balance(Func<int, LinearExpression> netDemandKw, Func<int, LinearExpression> netDemandKvar)
    {
        ArgumentNullException.ThrowIfNull(netDemandKw);
        ArgumentNullException.ThrowIfNull(netDemandKvar);
        var lines = Enumerable.Range(0, p.Length).ToList();
        var into = lines.ToLookup(k => feeder.Branches[k].To);
        var outOf = lines.ToLookup(k => feeder.Branches[k].From);
        for (var bus = 0; bus < u.Length; bus++)
        {
            var (boughtP, boughtQ) = bought.TryGetValue(bus, out var source)
                ? (source.P, source.Q)
                : (LinearExpression.Zero, LinearExpression.Zero);
            scope.Add(
                $"active_balance[{Id(bus)}]",
                into[bus].Sum(k => p[k]) - outOf[bus].Sum(k => p[k]) + boughtP == netDemandKw(bus) / KwPerMw
            );
            scope.Add(
                $"reactive_balance[{Id(bus)}]",
                into[bus].Sum(k => q[k]) - outOf[bus].Sum(k => q[k]) + boughtQ == netDemandKvar(bus) / KwPerMw
            );
        }
    }

    /// <summary>Adds the voltage range and |flow| ≤ limit + upgrade · L.</summary>
    /// <param name="upgraded">L for each branch, between 0 and 1.</param>
    public void Limit(Func<int, LinearExpression> upgraded)
    {
        ArgumentNullException.ThrowIfNull(upgraded);
        var (low, high) = feeder.Grid.VoltageRangePu;
        foreach (var voltage in u.OfType<Variable>())
        {
            voltage.SetBounds(Square(low), Square(high));
        }

        foreach (var (k, (line, _, _)) in feeder.Branches.Index())
        {
            LimitFlow("active", line, p[k], line.MaxKw, (feeder.Grid.Upgrade?.Kw ?? 0) * upgraded(k));
            LimitFlow("reactive", line, q[k], line.MaxKvar, (feeder.Grid.Upgrade?.Kvar ?? 0) * upgraded(k));
        }
    }

    private static double Square(double value) => value * value;

    private void LimitFlow(string kind, Line line, Variable flow, double? rating, LinearExpression added)
    {
        if (rating is { } limit)
        {
            scope.Add($"{kind}_limit[{line.Id}]", flow <= (limit + added) / KwPerMw);
            scope.Add($"{kind}_reverse_limit[{line.Id}]", -flow <= (limit + added) / KwPerMw);
        }
    }

    private Variable Free(string name) => scope.AddVariable(name, double.NegativeInfinity);

    private string Id(int bus) => feeder.Buses[bus].Id;
}
