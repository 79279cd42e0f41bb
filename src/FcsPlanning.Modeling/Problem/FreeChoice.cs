namespace FcsPlanning.Modeling;

/// <summary>What follows where a flow's vehicles take a full charge in each cover set, wherever they like. Sites are places in the flow's own list.</summary>
internal sealed class FreeChoice(RouteChoice stops)
{
    // With more, the choices of sets are too many to try all.
    private const int MostSetsToCombine = 6;

    /// <summary>Whether <see cref="StopBounds"/> has any to give.</summary>
    public bool MayNeedSeveralStops => stops.CoverSets.Length > 1;

    private int[][] Sets =>
        field ??= [.. stops.CoverSets.Select(set => set.Select(site => stops.Sites.IndexOf(site)).ToArray())];

    private int[][] SetsOfSite =>
        field ??= [.. stops.Sites.Select((_, place) => AllSets.Where(k => Sets[k].Contains(place)).ToArray())];

    private IEnumerable<int> AllSets => Enumerable.Range(0, Sets.Length);

    /// <summary>Of each site's charges an hour, leaves those that could be left out with the trip still drivable.</summary>
    public void KeepNeedless(double vehicles, Span<double> charges)
    {
        Span<double> spare = stackalloc double[Sets.Length];
        spare.Fill(-vehicles);
        for (var place = 0; place < charges.Length; place++)
        {
            foreach (var k in SetsOfSite[place])
            {
                spare[k] += charges[place];
            }
        }

        for (var place = 0; place < charges.Length; place++)
        {
            var needless = charges[place];
            foreach (var k in SetsOfSite[place])
            {
                needless = Math.Max(0, Math.Min(needless, spare[k]));
            }

            foreach (var k in SetsOfSite[place])
            {
                spare[k] -= needless;
            }

            charges[place] = needless;
        }
    }

    /// <summary>Lower bounds on the stops per vehicle. Any k cover sets need k stops, less j − 1 for each open site that lies in j of them.</summary>
    /// <returns>For each choice of sets, k and the stops that each site saves.</returns>
    public IEnumerable<(int Stops, int[] Saved)> StopBounds()
    {
        var choices =
            Sets.Length <= MostSetsToCombine ? AllSubsets() : AllSets.Select(DisjointFrom).Append([.. AllSets]);
        return choices.Where(choice => choice.Length > 1).Select(choice => (choice.Length, SavedIn(choice)));
    }

    private IEnumerable<int[]> AllSubsets() =>
        Enumerable.Range(1, (1 << Sets.Length) - 1).Select(mask => AllSets.Where(k => (mask >> k & 1) == 1).ToArray());

    private int[] SavedIn(int[] choice) =>
        Array.ConvertAll(SetsOfSite, sets => Math.Max(0, choice.Count(sets.Contains) - 1));

    private int[] DisjointFrom(int first)
    {
        List<int> chosen = [first];
        foreach (var k in AllSets)
        {
            if (!chosen.Exists(other => Sets[other].Intersect(Sets[k]).Any()))
            {
                chosen.Add(k);
            }
        }

        return [.. chosen];
    }
}
