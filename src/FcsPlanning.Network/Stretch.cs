namespace FcsPlanning.Network;

/// <summary>A part of a road all of whose points have the same sites within some distance.</summary>
/// <param name="Road">The road.</param>
/// <param name="FromKm">Where it begins, counted from <see cref="Road.From"/>.</param>
/// <param name="ToKm">Where it ends.</param>
/// <param name="Sites">The sites, as numbers in a <see cref="SiteIndex"/> and in rising order.</param>
public sealed record Stretch(Road Road, double FromKm, double ToKm, ImmutableArray<int> Sites)
{
    /// <summary>Its length.</summary>
    public double Km => ToKm - FromKm;

    /// <summary>Cuts a road wherever a site comes within reach or drops out of it.</summary>
    /// <param name="road">The road.</param>
    /// <param name="fromStart">The sites that reach its first end, and how far beyond it.</param>
    /// <param name="fromEnd">The same for its other end.</param>
    internal static List<Stretch> Of(
        Road road,
        IEnumerable<(int Site, long Reach)> fromStart,
        IEnumerable<(int Site, long Reach)> fromEnd
    )
    {
        var length = Distance.FromKm(road.Km);
        List<(int Site, long From, long To)> covers =
        [
            .. fromStart.Select(site => (site.Site, 0L, Math.Min(length, site.Reach))),
            .. fromEnd.Select(site => (site.Site, Math.Max(0, length - site.Reach), length)),
        ];
        var cuts = covers.SelectMany(cover => new[] { cover.From, cover.To }).Where(cut => cut > 0 && cut < length);
        long[] ends = [0, .. cuts.Distinct().Order(), length];
        List<Stretch> stretches = [];
        foreach (var (from, to) in ends.Zip(ends.Skip(1)))
        {
            var within = covers.Where(cover => cover.From <= from && cover.To >= to);
            ImmutableArray<int> sites = [.. within.Select(cover => cover.Site).Distinct().Order()];
            if (stretches.Count > 0 && stretches[^1].Sites.SequenceEqual(sites))
            {
                stretches[^1] = stretches[^1] with { ToKm = Distance.ToKm(to) };
            }
            else
            {
                stretches.Add(new Stretch(road, Distance.ToKm(from), Distance.ToKm(to), sites));
            }
        }

        return stretches;
    }
}
