using FcsPlanning.Grid;
using FcsPlanning.Solvers;

namespace TransportGrid;

/// <summary>Active power flows like goods: it is conserved at each bus and limited on each line. There are no voltages.</summary>
public sealed record TransportModel : IGridModel
{
    private const double KwPerMw = 1000;

    /// <summary>Nothing is lost on the way.</summary>
    public bool BuysNetDemand => true;

    public GridPurchase AddTo(GridStep grid)
    {
        var model = grid.Model;
        var feeder = grid.Feeder;
        LinearExpression[] inflowMw = [.. feeder.Buses.Select(_ => LinearExpression.Zero)];

        foreach (var (k, (line, from, to)) in feeder.Branches.Index())
        {
            var flowMw = model.AddVariable($"flow_mw[{line.Id}]", double.NegativeInfinity);
            inflowMw[from] -= flowMw;
            inflowMw[to] += flowMw;
            if (grid.HasLimits && line.MaxKw is { } ratingKw)
            {
                var limitMw = (ratingKw + (feeder.Grid.Upgrade?.Kw ?? 0) * grid.Upgraded[k]) / KwPerMw;
                model.Add($"limit[{line.Id}]", flowMw <= limitMw);
                model.Add($"reverse_limit[{line.Id}]", -flowMw <= limitMw);
            }
        }

        var boughtMw = LinearExpression.Zero;
        foreach (var source in feeder.Sources)
        {
            var mw = model.AddVariable($"bought_mw[{feeder.Buses[source].Id}]");
            inflowMw[source] += mw;
            boughtMw += mw;
        }

        foreach (var (k, bus) in feeder.Buses.Index())
        {
            model.Add($"balance[{bus.Id}]", inflowMw[k] == grid.NetDemandKw[k] / KwPerMw);
        }

        return new GridPurchase(KwPerMw * boughtMw);
    }
}
