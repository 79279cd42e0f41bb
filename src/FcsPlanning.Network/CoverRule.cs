using FcsPlanning.Solvers;

namespace FcsPlanning.Network;

/// <summary>The paper's rule: every vehicle takes a full charge in each cover set, and a site passed twice is one stop.</summary>
internal sealed class CoverRule : IChargingRule
{
    private const int MostSetsToCombine = 6;

    private readonly string[] sites;
    private readonly int[][] sets;

    /// <param name="sites">The sites of all sets, in ordinal order.</param>
    /// <param name="sets">The cover sets, as places in <paramref name="sites"/>.</param>
    public CoverRule(string[] sites, int[][] sets)
    {
        this.sites = sites;
        this.sets = sets;
    }

    /// <summary>Whether <see cref="StopBounds"/> has any to give.</summary>
    public bool MayNeedSeveralStops => sets.Length > 1;

    private int[][] SetsOfSite =>
        field ??= [
            .. sites.Select((_, i) => Enumerable.Range(0, sets.Length).Where(k => sets[k].Contains(i)).ToArray()),
        ];

    public IReadOnlyList<string> Sites => sites;

    /// <summary>0 ≤ y ≤ F·x, and Σ y ≥ F over each cover set.</summary>
    public LinearExpression[] AddStops(
        ModelScope scope,
        string name,
        LinearExpression flow,
        Func<int, IEnumerable<LinearExpression>> mostAt
    )
    {
        var stops = Array.ConvertAll(sites, site => (LinearExpression)scope.AddVariable($"stops[{name},{site}]"));
        for (var i = 0; i < sites.Length; i++)
        {
            foreach (var (k, limit) in mostAt(i).Index())
            {
                scope.Add($"stop_limit[{name},{sites[i]},{k}]", stops[i] <= limit);
            }
        }

        foreach (var (k, set) in sets.Index())
        {
            scope.Add($"cover[{name},{k}]", set.Sum(i => stops[i]) >= flow);
        }

        return stops;
    }

    public void KeepNeedless(double flow, Span<double> charges)
    {
        Span<double> spare = stackalloc double[sets.Length];
        spare.Fill(-flow);
        for (var i = 0; i < sites.Length; i++)
        {
            foreach (var k in SetsOfSite[i])
            {
                spare[k] += charges[i];
            }
        }

        for (var i = 0; i < sites.Length; i++)
        {
            var cut = charges[i];
            foreach (var k in SetsOfSite[i])
            {
                cut = Math.Max(0, Math.Min(cut, spare[k]));
            }

            foreach (var k in SetsOfSite[i])
            {
                spare[k] -= cut;
            }

            charges[i] = cut;
        }
    }

    /// <summary>
    /// Lower bounds on the stops per vehicle. Any k cover sets need k stops, less j − 1 for each open site that lies in j of them.
    /// </summary>
    /// <returns>For each choice of sets, k and the stops that each site saves.</returns>
    public IEnumerable<(int Stops, int[] Saved)> StopBounds()
    {
        var all = Enumerable.Range(0, sets.Length).ToArray();
        var choices =
            sets.Length <= MostSetsToCombine
                ? Enumerable
                    .Range(1, (1 << sets.Length) - 1)
                    .Select(mask => Array.FindAll(all, k => (mask >> k & 1) == 1))
                : all.Select(DisjointFrom).Append(all);
        return choices
            .Where(choice => choice.Length > 1)
            .Select(choice =>
                (
                    choice.Length,
                    Enumerable
                        .Range(0, sites.Length)
                        .Select(i => Math.Max(0, choice.Count(k => sets[k].Contains(i)) - 1))
                        .ToArray()
                )
            );
    }

    private int[] DisjointFrom(int first)
    {
        List<int> chosen = [first];
        for (var k = 0; k < sets.Length; k++)
        {
            if (!chosen.Exists(other => sets[other].Intersect(sets[k]).Any()))
            {
                chosen.Add(k);
            }
        }

        return [.. chosen];
    }
}
