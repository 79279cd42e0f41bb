namespace FcsPlanning.Modeling;

/// <summary>The opening schedule x.</summary>
internal static class Siting
{
    /// <summary>
    /// Adds x, period by period, and Σ x ≥ 1 over each cover set. It must come first in its model: forms in the schedule
    /// are then forms in that model too.
    /// </summary>
    public static Variable[] Add(Model model, Traffic traffic, int periods)
    {
        var sites = traffic.Sites;
        Variable[] open =
        [
            .. Enumerable
                .Range(1, periods)
                .SelectMany(period =>
                    sites.Select(site =>
                        model.AddInteger(
                            $"{AssetNames.Station}[{site.Node},{period}]",
                            site.MustStand(period) ? 1 : 0,
                            site.MayStand(period) ? 1 : 0
                        )
                    )
                ),
        ];
        for (var j = sites.Count; j < open.Length; j++)
        {
            model.Add($"keep_{open[j]}", open[j] >= open[j - sites.Count]);
        }

        // A station never closes, so a set that is covered in period 1 stays covered.
        var sets = traffic.Trips.SelectMany(trip =>
            trip.CoverSets.Select((set, k) => (Name: $"cover[{trip.Trip.Id},{k}]", Sites: set))
        );
        foreach (var (name, set) in sets.DistinctBy(set => string.Join(',', set.Sites)))
        {
            model.Add(name, set.Sum(site => open[site]) >= 1);
        }

        return open;
    }
}
