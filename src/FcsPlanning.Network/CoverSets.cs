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
        List<HashSet<string>> minimal = [];
        foreach (
            var set in ByArc(trip, sites, usableRangeKm, startsFull).OfType<HashSet<string>>().OrderBy(set => set.Count)
        )
        {
            if (!minimal.Exists(set.IsSupersetOf))
            {
                minimal.Add(set);
            }
        }

        return
        [
            .. minimal
                .Select(set => set.Order(StringComparer.Ordinal).ToArray())
                .OrderBy(set => string.Join('\n', set), StringComparer.Ordinal),
        ];
    }

    /// <summary>The longest stretch that cannot be driven even with every site open, or null.</summary>
    public static RangeGap? LongestGap(
        RoundTrip trip,
        IReadOnlySet<string> sites,
        double usableRangeKm,
        bool startsFull
    )
    {
        List<int> stops = [.. Enumerable.Range(0, trip.Arcs).Where(step => sites.Contains(trip.Nodes[step]))];
        var withoutSites = stops.Count == 0;
        stops = startsFull || withoutSites ? [0, .. stops, trip.Arcs] : [stops[^1] - trip.Arcs, .. stops];
        var (from, to) = stops
            .Zip(stops.Skip(1))
            .MaxBy(leg => trip.PositionAt(leg.Second) - trip.PositionAt(leg.First));
        var length = trip.PositionAt(to) - trip.PositionAt(from);
        return length > Distance.FromKm(usableRangeKm) || (withoutSites && !startsFull)
            ? new RangeGap(trip.NodeAt(from), trip.NodeAt(to), Distance.ToKm(length))
            : null;
    }

    /// <summary>For each arc, the sites from which its end is in range; null where the first battery reaches it.</summary>
    internal static IEnumerable<HashSet<string>?> ByArc(
        RoundTrip trip,
        IReadOnlySet<string> sites,
        double usableRangeKm,
        bool startsFull
    )
    {
        var range = Distance.FromKm(usableRangeKm);
        for (var end = 1; end <= trip.Arcs; end++)
        {
            if (startsFull && trip.PositionAt(end) <= range)
            {
                yield return null;
                continue;
            }

            HashSet<string> set = [];
            var earliest = startsFull ? 0 : end - trip.Arcs;
            for (var step = end - 1; step >= earliest && trip.PositionAt(end) - trip.PositionAt(step) <= range; step--)
            {
                if (sites.Contains(trip.NodeAt(step)))
                {
                    set.Add(trip.NodeAt(step));
                }
            }

            yield return set;
        }
    }
}
