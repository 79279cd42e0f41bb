namespace FcsPlanning.Modeling;

/// <summary>Turns a solver's values into a plan, with its tolerances rounded away.</summary>
internal static class PlanReader
{
    public static Plan Read(PlanningProblem problem, double[] values)
    {
        var first = problem.FirstStage;
        var amounts = first.Stocks.ToDictionary(stock => stock, stock => stock.Asset.Existing);
        List<PeriodPlan> periods = [];
        for (var p = 0; p < problem.Periods; p++)
        {
            foreach (var stock in first.Stocks)
            {
                var amount = Math.Round(stock.AmountAt(values, p), stock.Asset.IsInteger ? 0 : 6);
                amounts[stock] = Math.Max(amounts[stock], Math.Min(amount, stock.Asset.Max)) + 0.0;
            }

            var stations = first
                .Stations.Where(station => amounts[station.Open] == 1)
                .Select(station =>
                {
                    var neededKva = station.SubstationFor(pool => amounts[pool.Chargers]);
                    var further = station.Pools.Skip(1).Where(pool => amounts[pool.Open] == 1).ToList();
                    amounts[station.Substation] = Math.Max(amounts[station.Substation], neededKva);
                    return new StationPlan(
                        station.Site.Node,
                        (int)amounts[station.Chargers],
                        amounts[station.Solar],
                        amounts[station.Storage],
                        amounts[station.Substation]
                    )
                    {
                        ChargersFor =
                            further.Count == 0
                                ? null
                                : further.ToDictionary(pool => pool.Class.Name!, pool => (int)amounts[pool.Chargers]),
                        ConnectionKw = station.Supply.HeldAt(values, p)?.Kw,
                        ContractedKw = station.Supply.ContractedMw is { } contracted
                            ? Math.Max(0, Math.Round(1000 * values[contracted[p].Index], 6))
                            : null,
                    };
                });
            var own = first.Stage.AddedStocks.Where(stock => amounts[stock] > 0).ToList();
            periods.Add(
                new PeriodPlan(p + 1, [.. stations.OrderBy(station => station.Node, NaturalOrder.Instance)])
                {
                    UpgradedLines =
                    [
                        .. first
                            .Upgrades.OfType<AssetStock>()
                            .Where(line => amounts[line] == 1)
                            .Select(line => line.Asset.Place)
                            .Order(NaturalOrder.Instance),
                    ],
                    Assets =
                        own.Count == 0
                            ? null
                            : own.ConvertAll(stock => new AssetPlan(
                                stock.Asset.Name,
                                stock.Asset.Place,
                                amounts[stock]
                            )),
                }
            );
        }

        return new Plan(periods);
    }
}
