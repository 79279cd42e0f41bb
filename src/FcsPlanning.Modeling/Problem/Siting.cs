namespace FcsPlanning.Modeling;

/// <summary>The opening schedule x, and the rules that it must keep. Periods count from 0. Immutable.</summary>
internal sealed class Siting(PlanningCase planning, Traffic traffic)
{
    public Coverage Coverage { get; } = new(planning, traffic);

    public int Sites => traffic.Sites.Count;

    public int Periods => planning.Horizon.Periods;

    private CoverGroup[] BusiestFirst => field ??= [.. Coverage.Groups.OrderByDescending(group => group.Share)];

    public bool MustStand(int site, int period) => traffic.Sites[site].MustStand(period + 1);

    public bool MayStand(int site, int period) => traffic.Sites[site].MayStand(period + 1, planning.Station);

    /// <summary>The schedule in which each site opens in a given period; one past the last stands for never.</summary>
    public double[] ScheduleOf(int[] opensIn) =>
        [.. Enumerable.Range(0, Periods).SelectMany(period => opensIn.Select(first => period >= first ? 1.0 : 0))];

    /// <summary>The first period in which a site may open.</summary>
    public int Earliest(int site) =>
        Enumerable.Range(0, Periods).FirstOrDefault(period => MayStand(site, period), Periods);

    /// <summary>The period by which it must be open.</summary>
    public int Latest(int site) =>
        Enumerable.Range(0, Periods).FirstOrDefault(period => MustStand(site, period), Periods);

    /// <summary>Opens sites until each period has its least coverage: for the busiest trips first, one for each cover set that has none.</summary>
    /// <param name="opensIn">The period in which each site opens.</param>
    /// <param name="choose">Picks one of the sites that would do.</param>
    public void OpenUntilCovered(int[] opensIn, Func<int[], int> choose)
    {
        for (var period = 0; period < (Coverage.IsComplete ? 1 : Periods); period++)
        {
            // Trips are taken in a fixed order below, which could open stations that a siting with enough coverage can do without.
            if (Coverage.IsMet(period, site => opensIn[site] <= period))
            {
                continue;
            }
            Predicate<int> isOpen = site => opensIn[site] <= period;
            Predicate<int> mayStand = site => MayStand(site, period);
            var groups = Coverage.IsComplete ? Coverage.Groups : BusiestFirst;
            var covered = 0.0;
            foreach (var group in groups.TakeWhile(_ => Coverage.IsComplete || covered < Coverage.Least(period)))
            {
                if (!group.IsDrivable(isOpen) && group.IsDrivable(mayStand))
                {
                    foreach (var set in group.CoverSets.Where(set => !Array.Exists(set, isOpen)))
                    {
                        opensIn[choose(Array.FindAll(set, mayStand))] = period;
                    }
                }

                covered += group.IsDrivable(isOpen) ? group.Share : 0;
            }
        }
    }

    /// <summary>
    /// Adds x, period by period, and where no trip may be lost Σ x ≥ 1 over each cover set. It must come first in its
    /// model: forms in the schedule are then forms in that model too.
    /// </summary>
    public Variable[] AddTo(Model model)
    {
        Variable[] open =
        [
            .. Enumerable
                .Range(0, Periods)
                .SelectMany(period =>
                    traffic.Sites.Select(
                        (site, i) =>
                            model.AddInteger(
                                $"{AssetNames.Station}[{site.Node},{period + 1}]",
                                MustStand(i, period) ? 1 : 0,
                                MayStand(i, period) ? 1 : 0
                            )
                    )
                ),
        ];
        for (var j = Sites; j < open.Length; j++)
        {
            model.Add($"keep_{open[j]}", open[j] >= open[j - Sites]);
        }

        if (Coverage.IsComplete)
        {
            // A station never closes, so a set that is covered in period 1 stays covered.
            var sets = Coverage.Groups.SelectMany(group =>
                group.CoverSets.Select((set, k) => (group.Trips[0].Trip, Number: k, Sites: set))
            );
            foreach (var (trip, k, set) in sets.DistinctBy(set => Coverage.KeyOf([set.Sites])))
            {
                model.Add($"cover[{trip.Id},{k}]", set.Sum(site => open[site]) >= 1);
            }
        }

        return open;
    }
}
