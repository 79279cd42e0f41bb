namespace FcsPlanning.Benders;

/// <summary>One period's Lagrange multipliers. Any values in their ranges give a bound.</summary>
internal sealed class Multipliers(FlowTable flows, int sites)
{
    /// <summary>α by site, from 0 to 1: its prices as a share of the market's. They stand for "a site serves what stops there".</summary>
    public double[] Levels { get; } = [.. Enumerable.Repeat(1.0, sites)];

    /// <summary>w ≥ 0 by flow and place: what it pays a site for being open. They stand for y ≤ x.</summary>
    public double[][] Tolls { get; } = Array.ConvertAll(flows.Runs, runs => new double[runs.Sites.Length]);

    /// <summary>ν ≥ 0: the worth of the whole coverage. It stands for coverage ≥ minCoverage.</summary>
    public double CoveragePrice { get; set; }

    /// <summary>By site, the tolls of all flows.</summary>
    public double[] TollsBySite()
    {
        var sums = new double[sites];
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
