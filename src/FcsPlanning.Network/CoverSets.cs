namespace FcsPlanning.Network;

/// <summary>A stretch of a trip that is longer than the range and has no site on it.</summary>
/// <param name="From">The last place to charge before it.</param>
/// <param name="To">The next place to charge, or the trip's end.</param>
/// <param name="Km">Its length along the trip.</param>
public sealed record RangeGap(string From, string To, double Km);

/// <summary>Arc cover, path cover: a trip can be driven exactly when each of its cover sets holds an open station.</summary>
public static class CoverSets
{
    /// <summary>
    /// The sets that contain no other, each in ordinal order. There is none if the trip never needs a charge,
    /// and one that is empty if no choice of sites can serve it.
    /// </summary>
    public static IReadOnlyList<IReadOnlyList<string>> Of(
        RoundTrip trip,
        IReadOnlySet<string> sites,
        double usableRangeKm,
        bool startsFull
    )
    {
        string[] passed = [.. trip.Nodes.Where(sites.Contains).Distinct().Order(StringComparer.Ordinal)];
        var journey = trip.DrivenWith(DrivingRange.FromFull(usableRangeKm), repeats: !startsFull);
        return
        [
            .. journey
                .CoverSets(node => Array.IndexOf(passed, node))
                .Select(set => Array.ConvertAll(set, site => passed[site])),
        ];
    }

    /// <summary>The longest stretch that cannot be driven even with every site open, or null.</summary>
    public static RangeGap? LongestGap(
        RoundTrip trip,
        IReadOnlySet<string> sites,
        double usableRangeKm,
        bool startsFull
    ) => trip.DrivenWith(DrivingRange.FromFull(usableRangeKm), repeats: !startsFull).WorstGap(sites)?.Gap;
}
