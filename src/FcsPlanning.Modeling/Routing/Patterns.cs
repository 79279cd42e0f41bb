using System.Numerics;

namespace FcsPlanning.Modeling;

/// <summary>Changes to the stops on one route. A pattern has a bit for each place in the route's runs.</summary>
internal static class Patterns
{
    /// <summary>Whether the stops make the route drivable.</summary>
    public static bool Cover(CoverRuns runs, ulong pattern)
    {
        var last = -1;
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var stop = BitOperations.TrailingZeroCount(rest);
            if (!runs.Reaches(last, stop))
            {
                return false;
            }

            last = stop;
        }

        return runs.Reaches(last, runs.Sites.Length);
    }

    /// <summary>The pattern with one stop moved where that costs least; the same pattern if none can be.</summary>
    /// <param name="runs">The route.</param>
    /// <param name="pattern">The stops.</param>
    /// <param name="prices">The price of a stop by pool.</param>
    /// <param name="tie">The difference in price that counts as none.</param>
    /// <param name="random">Decides ties, so that bundles do not all turn to one site.</param>
    public static ulong NextBest(CoverRuns runs, ulong pattern, double[] prices, double tie, Random random)
    {
        var best = pattern;
        var leastRise = double.PositiveInfinity;
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var stop = BitOperations.TrailingZeroCount(rest);
            var (before, after) = NeighboursOf(runs, stop, pattern);
            for (var place = before + 1; place < after && runs.Reaches(before, place); place++)
            {
                var rise = prices[runs.Sites[place]] - prices[runs.Sites[stop]];
                if (place == stop || rise >= leastRise || !runs.Reaches(place, after))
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

    /// <summary>The pattern without the stops that the route can be driven without.</summary>
    public static ulong Needed(CoverRuns runs, ulong pattern)
    {
        var kept = pattern;
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var stop = BitOperations.TrailingZeroCount(rest);
            var (before, after) = NeighboursOf(runs, stop, kept);
            kept ^= runs.Reaches(before, after) ? 1UL << stop : 0;
        }

        return kept;
    }

    private static (int Before, int After) NeighboursOf(CoverRuns runs, int stop, ulong pattern)
    {
        var earlier = pattern & ((1UL << stop) - 1);
        var later = pattern ^ earlier ^ (1UL << stop);
        return (
            earlier == 0 ? -1 : BitOperations.Log2(earlier),
            later == 0 ? runs.Sites.Length : BitOperations.TrailingZeroCount(later)
        );
    }
}
