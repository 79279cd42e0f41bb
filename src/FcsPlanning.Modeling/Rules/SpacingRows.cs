namespace FcsPlanning.Modeling;

/// <summary>The spacing rules in the first stage: Σ q ≥ 1 over each set, where q says that a station counts.</summary>
internal sealed class SpacingRows
{
    private readonly ImmutableArray<StationStocks> stations;

    // The q that are columns of their own. Where the fewest chargers of an open pool are enough, q is x.
    private readonly List<(Spacing Rule, int Site, Variable Counts)> columns = [];

    public SpacingRows(ModelScope model, ImmutableArray<Spacing> rules, ImmutableArray<StationStocks> stations)
    {
        this.stations = stations;
        foreach (var rule in rules)
        {
            var sites = rule.Sets.SelectMany(set => set).Distinct().Order();
            var counts = sites.ToDictionary(site => site, site => AddCounts(model, rule, site));
            foreach (var (k, set) in rule.Sets.Index())
            {
                model.Add($"spacing[{rule.Rule.Name},{k}]", set.Sum(site => counts[site]) >= 1);
            }
        }
    }

    /// <summary>Sets q in a point from its chargers.</summary>
    public void Fill(double[] point)
    {
        foreach (var (rule, site, counts) in columns)
        {
            point[counts.Index] = rule.Counts(stations[site], point) ? 1 : 0;
        }
    }

    private LinearExpression AddCounts(ModelScope model, Spacing rule, int site)
    {
        if (rule.Class is not { } number)
        {
            return stations[site].Open[rule.Period];
        }

        var pool = stations[site].Pools[number];
        var x = pool.Open[rule.Period];
        var z = pool.Chargers[rule.Period];
        var fewest = Math.Max(pool.Design.Min, pool.Chargers.Asset.Existing);
        if (fewest >= rule.Chargers)
        {
            return x;
        }

        var at = $"{rule.Rule.Name},{stations[site].Site.Node}";
        var q = model.AddBinary($"counts[{at}]");
        model.Add($"counts_if_open[{at}]", q <= x);
        model.Add($"counts_if_strong[{at}]", z >= fewest * x + (rule.Chargers - fewest) * q);
        columns.Add((rule, site, q));
        return q;
    }
}
