namespace FcsPlanning.Benders;

/// <summary>
/// μ ≥ 0 for each set of a spacing rule: what it pays a station in it for counting. They stand for Σ q ≥ 1. A station is paid as
/// soon as its pool is open, whatever its chargers, which keeps the bound a bound.
/// </summary>
internal sealed class RulePrices(Siting siting)
{
    // At a step size of 1, the share of a price by which it moves. One that is still zero moves as if it were this share of an idle station.
    private const double Step = 0.2;
    private const double Floor = 0.02;

    private readonly double[][] prices = [.. siting.Rules.Select(rule => new double[rule.Sets.Length])];

    // By rule and site.
    private readonly double[][] earnings = [.. siting.Rules.Select(_ => new double[siting.Sites])];

    /// <summary>What all sets pay.</summary>
    public double Total => prices.Sum(rule => rule.Sum());

    /// <summary>What a site earns in a period in a state.</summary>
    public double EarnedBy(int site, int period, int state, Histories histories)
    {
        var earned = 0.0;
        for (var r = 0; r < earnings.Length; r++)
        {
            var rule = siting.Rules[r];
            var counts = rule.Class is { } counted ? histories.IsOpen(state, counted) : state != Histories.Closed;
            earned += rule.Period == period && counts ? earnings[r][site] : 0;
        }

        return earned;
    }

    /// <summary>A price rises where less than one station counts, and falls where more do.</summary>
    /// <param name="size">The step size.</param>
    /// <param name="stationCost">What an idle station costs.</param>
    /// <param name="shareThatCounts">For a rule and a site, how far its station counts.</param>
    public void Move(double size, double stationCost, Func<Spacing, int, double> shareThatCounts)
    {
        foreach (var (r, rule) in siting.Rules.Index())
        {
            Array.Clear(earnings[r]);
            foreach (var (k, set) in rule.Sets.Index())
            {
                var shortfall = Math.Max(-1, 1 - set.Sum(site => shareThatCounts(rule, site)));
                prices[r][k] = Math.Max(
                    0,
                    prices[r][k] + size * Step * (prices[r][k] + Floor * stationCost) * shortfall
                );
                foreach (var site in set)
                {
                    earnings[r][site] += prices[r][k];
                }
            }
        }
    }
}
