using System.Numerics;

namespace FcsPlanning.Modeling;

/// <summary>
/// Flows that have the same choice of stops among a plan's open sites. A <em>pattern</em> is one such choice, with a bit
/// for each place in <see cref="Runs"/> and one for <see cref="Lost"/>. Prices and arrivals go by site, with lost trips last.
/// </summary>
internal sealed record Bundle(CoverRuns Runs, string Profile, int[] Flows)
{
    public const int MostSites = 63;

    /// <summary>The trip is not driven. The model lets it stop all the same, which pays where power is in surplus.</summary>
    public const ulong Lost = 1UL << MostSites;

    /// <summary>The site of a pattern's lowest bit.</summary>
    public int FirstSite(ulong pattern, int lostSite) =>
        pattern == Lost ? lostSite : Runs.Sites[BitOperations.TrailingZeroCount(pattern)];

    public double PriceOf(ulong pattern, double[] prices)
    {
        var total = 0.0;
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            total += prices[FirstSite(rest, prices.Length - 1)];
        }

        return total;
    }

    /// <summary>Adds vehicles to the arrivals at a pattern's sites.</summary>
    public void Send(ulong pattern, double vehicles, double[] arrivals)
    {
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            arrivals[FirstSite(rest, arrivals.Length - 1)] += vehicles;
        }
    }

    public ulong Cheapest(double[] prices)
    {
        Span<double> own = stackalloc double[Runs.Sites.Length];
        Span<int> stops = stackalloc int[Runs.Sites.Length];
        var lost = Lost;
        for (var place = 0; place < own.Length; place++)
        {
            own[place] = prices[Runs.Sites[place]];
            lost |= own[place] < 0 ? 1UL << place : 0;
        }

        if (Runs.Cheapest(own, stops, out var count) > PriceOf(lost, prices) || count == 0)
        {
            return lost;
        }

        var driven = 0UL;
        foreach (var place in stops[..count])
        {
            driven |= 1UL << place;
        }

        return driven;
    }

    /// <summary>The pattern with one stop moved where that costs least; the same pattern if none can be.</summary>
    /// <param name="pattern">The stops.</param>
    /// <param name="prices">The price of a stop by site.</param>
    /// <param name="tie">The difference in price that counts as none.</param>
    /// <param name="random">Decides ties, so that bundles do not all turn to one site.</param>
    public ulong NextBest(ulong pattern, double[] prices, double tie, Random random)
    {
        var best = pattern;
        var leastRise = double.PositiveInfinity;
        for (var rest = pattern >= Lost ? 0 : pattern; rest != 0; rest &= rest - 1)
        {
            var stop = BitOperations.TrailingZeroCount(rest);
            var (before, after) = NeighboursOf(stop, pattern);
            for (var place = before + 1; place < after && Runs.Reaches(before, place); place++)
            {
                var rise = prices[Runs.Sites[place]] - prices[Runs.Sites[stop]];
                if (place == stop || rise >= leastRise || !Runs.Reaches(place, after))
                {
                    continue;
                }

                rise += tie * random.NextDouble();
                if (rise < leastRise)
                {
                    best = pattern ^ (1UL << stop) ^ (1UL << place);
                    leastRise = rise;
                }
            }
        }

        return best;
    }

    /// <summary>The stops that could be left out with the trip no less drivable.</summary>
    public ulong Needless(ulong pattern)
    {
        if (pattern >= Lost)
        {
            return pattern ^ Lost;
        }

        var kept = pattern;
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var stop = BitOperations.TrailingZeroCount(rest);
            var (before, after) = NeighboursOf(stop, kept);
            kept ^= Runs.Reaches(before, after) ? 1UL << stop : 0;
        }

        return pattern ^ kept;
    }

    private (int Before, int After) NeighboursOf(int stop, ulong pattern)
    {
        var earlier = pattern & ((1UL << stop) - 1);
        var later = pattern ^ earlier ^ (1UL << stop);
        return (
            earlier == 0 ? -1 : BitOperations.Log2(earlier),
            later == 0 ? Runs.Sites.Length : BitOperations.TrailingZeroCount(later)
        );
    }
}
