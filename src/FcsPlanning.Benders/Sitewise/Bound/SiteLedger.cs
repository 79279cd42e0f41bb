namespace FcsPlanning.Benders;

/// <summary>What one site at a time costs in each period and state, less all that it earns at given multipliers. It belongs to one thread.</summary>
/// <param name="markets">By period.</param>
/// <param name="multipliers">By period.</param>
/// <param name="rules">What the spacing rules pay.</param>
/// <param name="induced">By column of the schedule, the cost of the traffic that an open pool brings about.</param>
internal sealed class SiteLedger(Market[] markets, Multipliers[] multipliers, RulePrices rules, double[] induced)
{
    private readonly Siting siting = markets[0].Year.Problem.Siting;
    private readonly Histories histories = markets[0].Histories;
    private readonly (double Cost, double Slope)[,] entries = new (double, double)[
        markets.Length,
        markets[0].Histories.States
    ];

    /// <summary>Turns to a site.</summary>
    /// <param name="site">The site.</param>
    /// <param name="tolls">By period and pool.</param>
    public void Open(int site, double[][] tolls)
    {
        for (var p = 0; p < markets.Length; p++)
        {
            for (var state = Histories.Closed + 1; state < histories.States; state++)
            {
                var (cost, slope) = markets[p].SiteCost(site, state, multipliers[p].Levels[site]);
                for (var vehicleClass = 0; vehicleClass < siting.Classes; vehicleClass++)
                {
                    var pool = siting.PoolAt(site, vehicleClass);
                    cost += histories.IsOpen(state, vehicleClass)
                        ? induced[p * siting.Pools + pool] - tolls[p][pool]
                        : 0;
                }

                entries[p, state] = (cost - rules.EarnedBy(site, p, state, histories), slope);
            }
        }
    }

    public double CostOf(int[] history)
    {
        var cost = 0.0;
        for (var p = 0; p < history.Length; p++)
        {
            cost += entries[p, history[p]].Cost;
        }

        return cost;
    }

    /// <summary>The stops that the site would sell, at their full prices.</summary>
    public double Sold(int period, int state) => -entries[period, state].Slope;
}
