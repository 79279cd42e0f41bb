namespace FcsPlanning.Network;

/// <summary>How far a vehicle gets, in km.</summary>
/// <param name="UsableKm">R: between two charges.</param>
/// <param name="AtStartKm">On the charge that it sets out with.</param>
/// <param name="AtEndKm">On the charge that it must still have when it arrives.</param>
internal readonly record struct DrivingRange(double UsableKm, double AtStartKm, double AtEndKm)
{
    public static DrivingRange FromFull(double usableKm) => new(usableKm, usableKm, 0);
}

/// <summary>
/// A drive, one way or out and back, and the range to do it with. Step k is the k-th node passed; on a journey that
/// repeats, a negative step lies in the previous round.
/// </summary>
internal sealed class Journey(IReadOnlyList<string> nodes, long[] positions, DrivingRange range, bool repeats)
{
    public IReadOnlyList<string> Nodes => nodes;

    public bool Repeats => repeats;

    public int Arcs => nodes.Count - 1;

    public long Range { get; } = Distance.FromKm(range.UsableKm);

    public long RangeAtStart { get; } = Distance.FromKm(range.AtStartKm);

    /// <summary>The end of the imaginary last arc, which stands for the charge that must be left.</summary>
    public long Finish { get; } = positions[^1] + (repeats ? 0 : Distance.FromKm(range.AtEndKm));

    public bool MustArriveCharged => Finish > positions[^1];

    public string NodeAt(int step) => nodes[step < 0 ? step + Arcs : step];

    public long PositionAt(int step) => step < 0 ? positions[step + Arcs] - positions[^1] : positions[step];

    /// <summary>The cover sets that contain no other, in lexicographic order.</summary>
    /// <param name="siteAt">A node's number as a site, or −1.</param>
    public int[][] CoverSets(Func<string, int> siteAt)
    {
        int[] sites = [.. nodes.Select(siteAt)];
        List<int[]> minimal = [];
        foreach (var set in Windows().Select(SitesIn).OrderBy(set => set.Length))
        {
            if (!minimal.Exists(smaller => Contains(set, smaller)))
            {
                minimal.Add(set);
            }
        }

        minimal.Sort((one, other) => one.AsSpan().SequenceCompareTo(other));
        return [.. minimal];

        int[] SitesIn((int First, int Last) window)
        {
            List<int> found = [];
            for (var step = window.First; step <= window.Last; step++)
            {
                var site = sites[step < 0 ? step + Arcs : step];
                if (site >= 0 && !found.Contains(site))
                {
                    found.Add(site);
                }
            }

            found.Sort();
            return [.. found];
        }
    }

    /// <summary>
    /// For each arc that needs cover, the steps from which its end is in range. An arc whose window only extends the
    /// one before it is passed over, since it asks for less.
    /// </summary>
    public IEnumerable<(int First, int Last)> Windows()
    {
        int? previousFirst = null;
        for (var end = 1; end <= (MustArriveCharged ? Arcs + 1 : Arcs); end++)
        {
            var position = end > Arcs ? Finish : positions[end];
            if (!repeats && position <= RangeAtStart)
            {
                continue;
            }

            var earliest = repeats ? end - Arcs : 0;
            var first = end;
            while (first > earliest && position - PositionAt(first - 1) <= Range)
            {
                first--;
            }

            if (first != previousFirst)
            {
                yield return (first, end - 1);
            }

            previousFirst = first;
        }
    }

    /// <summary>The stretch that lies furthest beyond the range even with every site open; null if none does.</summary>
    public (RangeGap Gap, double RangeKm)? WorstGap(IReadOnlySet<string> sites)
    {
        var passes = MustArriveCharged ? Arcs + 1 : Arcs;
        List<int> stops = [.. Enumerable.Range(0, passes).Where(step => sites.Contains(nodes[step]))];
        var neverCharges = repeats && stops.Count == 0;
        var isOneDrive = !repeats || neverCharges;
        stops = isOneDrive ? [0, .. stops, Arcs] : [stops[^1] - Arcs, .. stops];
        var legs = stops
            .Zip(stops.Skip(1))
            .Select(
                (leg, k) =>
                {
                    var reach = k == 0 && !repeats ? RangeAtStart : Range;
                    var keptBack = k == stops.Count - 2 ? Finish - positions[^1] : 0;
                    return (
                        From: leg.First,
                        To: leg.Second,
                        Length: PositionAt(leg.Second) - PositionAt(leg.First),
                        Reach: reach - keptBack
                    );
                }
            );
        var (from, to, length, range) = legs.MaxBy(leg => leg.Length - leg.Reach);
        return length > range || neverCharges
            ? (new RangeGap(NodeAt(from), NodeAt(to), Distance.ToKm(length)), Distance.ToKm(range))
            : null;
    }

    /// <summary>Both sets are sorted.</summary>
    private static bool Contains(int[] set, int[] subset)
    {
        var matched = 0;
        foreach (var site in set)
        {
            if (matched < subset.Length && subset[matched] == site)
            {
                matched++;
            }
        }

        return matched == subset.Length;
    }
}
