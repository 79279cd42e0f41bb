using FcsPlanning.Solvers;

namespace FcsPlanning.Grid;

/// <summary>The paper's grid model: lossless <see cref="DistFlow"/>, with limits on voltages and lines.</summary>
public sealed record LinearDistFlow : IGridModel
{
    /// <inheritdoc/>
    public bool BuysNetDemand => true;

    /// <summary>The state that this model gives a feeder under a net demand at each bus, whatever its limits.</summary>
    public static AcSolution StateOf(Feeder feeder, IReadOnlyList<double> demandKw, IReadOnlyList<double> demandKvar)
    {
        ArgumentNullException.ThrowIfNull(feeder);
        ArgumentNullException.ThrowIfNull(demandKw);
        ArgumentNullException.ThrowIfNull(demandKvar);
        ArgumentOutOfRangeException.ThrowIfNotEqual(demandKw.Count, feeder.Buses.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(demandKvar.Count, feeder.Buses.Count);

        // By bus: its own demand and all that lies behind it.
        double[] p = [.. demandKw];
        double[] q = [.. demandKvar];
        foreach (var (_, from, to) in feeder.Branches.Reverse())
        {
            p[from] += p[to];
            q[from] += q[to];
        }

        var u = new double[p.Length];
        Array.Fill(u, feeder.Grid.SourceVoltagePu * feeder.Grid.SourceVoltagePu);
        foreach (var (line, from, to) in feeder.Branches)
        {
            u[to] =
                u[from]
                - 2 * (line.ROhm * p[to] + line.XOhm * q[to]) / (1000 * feeder.Grid.BaseKv * feeder.Grid.BaseKv);
        }

        return new AcSolution(
            VoltagesPu: [.. u.Select(squared => Math.Sqrt(Math.Max(0, squared)))],
            FlowsKw: [.. feeder.Branches.Select(branch => p[branch.To])],
            FlowsKvar: [.. feeder.Branches.Select(branch => q[branch.To])],
            LossKw: 0
        );
    }

    /// <inheritdoc/>
    public GridPurchase AddTo(GridStep grid)
    {
        ArgumentNullException.ThrowIfNull(grid);
        var flow = new DistFlow(grid.Model, grid.Feeder);
        flow.Balance(bus => grid.NetDemandKw[bus], bus => grid.NetDemandKvar[bus]);
        if (grid.HasLimits)
        {
            flow.Limit(branch => grid.Upgraded[branch]);
        }

        return new GridPurchase(flow.BoughtKw);
    }
}

/// <summary>No lines at all: each bus buys its own net demand, and cannot export.</summary>
public sealed record PlainConnection : IGridModel
{
    private const double KwPerMw = 1000;

    /// <inheritdoc/>
    public bool BuysNetDemand => true;

    /// <inheritdoc/>
    public GridPurchase AddTo(GridStep grid)
    {
        ArgumentNullException.ThrowIfNull(grid);
        foreach (var (bus, kw) in grid.Feeder.Buses.Zip(grid.NetDemandKw))
        {
            grid.Model.Add($"no_export[{bus.Id}]", kw / KwPerMw >= 0);
        }

        return new GridPurchase(grid.NetDemandKw.Sum());
    }
}
