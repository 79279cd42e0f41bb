namespace FcsPlanning.Benders;

/// <summary>One period's open pools, the loads on them, and what pools, stations and lines cost with those. It belongs to one thread.</summary>
internal sealed class StationLoads
{
    private readonly PeriodCosts costs;
    private readonly Siting siting;

    // By pool.
    private readonly bool[] isOpen;
    private readonly double[] loads;
    private readonly double[] poolCosts;

    // By site, kept only where pools share a station.
    private readonly double[] siteLoads;
    private readonly double[] sharedCosts;

    private readonly double[] lineLoads;
    private LoadCurve[] curves;

    public StationLoads(PeriodCosts costs)
    {
        this.costs = costs;
        siting = costs.Year.Problem.Siting;
        isOpen = new bool[siting.Pools];
        loads = new double[siting.Pools];
        poolCosts = new double[siting.Pools];
        siteLoads = new double[siting.Sites];
        sharedCosts = new double[siting.Sites];
        lineLoads = new double[costs.Lines.Count];
        curves = costs.Smooth;
        Cost = Enumerable.Range(0, lineLoads.Length).Sum(line => costs.Lines.CostOf(line, 0));
    }

    public double Cost { get; private set; }

    /// <summary>The branches of the feeder that it pays to upgrade.</summary>
    public IEnumerable<int> Upgrades =>
        Enumerable.Range(0, lineLoads.Length).Where(line => costs.Lines.NeedsUpgrade(line, lineLoads[line]));

    public bool IsOpen(int pool) => isOpen[pool];

    /// <summary>Of all the pools at a site.</summary>
    public double LoadAt(int site) => costs.Shared is null ? loads[site] : siteLoads[site];

    public void Switch(int pool, bool open)
    {
        isOpen[pool] = open;
        Add(pool, 0);
    }

    public void UseWholeChargers()
    {
        curves = costs.Whole;
        for (var pool = 0; pool < isOpen.Length; pool++)
        {
            Add(pool, 0);
        }
    }

    /// <summary>What a further load would cost at an open pool.</summary>
    public double CostOfMore(int pool, double load)
    {
        var more = costs.Fixed[pool] + curves[pool][loads[pool] + load] - poolCosts[pool];
        if (costs.Shared is { } shared)
        {
            var site = siting.SiteOf(pool);
            more += shared[site].Rent + shared[site].Supply[siteLoads[site] + load] - sharedCosts[site];
        }

        foreach (var line in costs.Lines.LinesTo[pool])
        {
            more += costs.Lines.CostOf(line, lineLoads[line] + load) - costs.Lines.CostOf(line, lineLoads[line]);
        }

        return more;
    }

    public void Add(int pool, double load)
    {
        loads[pool] += load;
        Replace(ref poolCosts[pool], isOpen[pool] ? costs.Fixed[pool] + curves[pool][loads[pool]] : 0);
        if (costs.Shared is { } shared)
        {
            var site = siting.SiteOf(pool);
            siteLoads[site] += load;
            Replace(ref sharedCosts[site], Stands(site) ? shared[site].Rent + shared[site].Supply[siteLoads[site]] : 0);
        }

        foreach (var line in costs.Lines.LinesTo[pool])
        {
            Cost += costs.Lines.CostOf(line, lineLoads[line] + load) - costs.Lines.CostOf(line, lineLoads[line]);
            lineLoads[line] += load;
        }
    }

    private bool Stands(int site)
    {
        for (var pool = site; pool < isOpen.Length; pool += siteLoads.Length)
        {
            if (isOpen[pool])
            {
                return true;
            }
        }

        return siting.StationMustStand(site, costs.Year.Period);
    }

    private void Replace(ref double part, double now)
    {
        Cost += now - part;
        part = now;
    }
}
