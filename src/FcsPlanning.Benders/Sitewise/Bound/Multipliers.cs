namespace FcsPlanning.Benders;

/// <summary>One period's Lagrange multipliers. Any values in their ranges give a bound.</summary>
internal sealed class Multipliers(FlowTable flows, Siting siting)
{
    private readonly double[] levels = [.. Enumerable.Repeat(1.0, siting.Pools)];

    /// <summary>α by pool, from 0 to 1 and the same for all at one site: its prices as a share of the market's. They stand for "a site serves what stops there".</summary>
    public ReadOnlySpan<double> Levels => levels;

    /// <summary>w ≥ 0 by flow and place: what it pays a site for being open. They stand for y ≤ x.</summary>
    public double[][] Tolls { get; } = Array.ConvertAll(flows.Runs, runs => new double[runs.Sites.Length]);

    /// <summary>ν ≥ 0: the worth of the whole coverage. It stands for coverage ≥ minCoverage.</summary>
    public double CoveragePrice { get; set; }

    public void SetLevel(int site, double level)
    {
        for (var vehicleClass = 0; vehicleClass < siting.Classes; vehicleClass++)
        {
            levels[siting.PoolAt(site, vehicleClass)] = Math.Clamp(level, 0, 1);
        }
    }

    /// <summary>By pool, the tolls of all flows.</summary>
    public double[] TollsByPool()
    {
        var sums = new double[siting.Pools];
        for (var f = 0; f < Tolls.Length; f++)
        {
            for (var place = 0; place < Tolls[f].Length; place++)
            {
                sums[flows.Runs[f].Sites[place]] += Tolls[f][place];
            }
        }

        return sums;
    }
}
