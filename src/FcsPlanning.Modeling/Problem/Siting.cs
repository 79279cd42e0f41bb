namespace FcsPlanning.Modeling;

/// <summary>The opening schedule x, and the rules that it must keep. Periods count from 0. Immutable.</summary>
public sealed class Siting
{
    private readonly PlanningCase planning;
    private readonly Traffic traffic;

    internal Siting(PlanningCase planning, Traffic traffic)
    {
        this.planning = planning;
        this.traffic = traffic;
        Coverage = new Coverage(planning, traffic);
    }

    /// <summary>What a siting covers, and what it must.</summary>
    public Coverage Coverage { get; }

    /// <summary>The number of sites.</summary>
    public int Sites => traffic.Sites.Count;

    /// <summary>The number of periods.</summary>
    public int Periods => planning.Horizon.Periods;

    private CoverGroup[] BusiestFirst => field ??= [.. Coverage.Groups.OrderByDescending(group => group.Share)];

    /// <summary>Whether a station exists at a site, or is forced there by then.</summary>
    public bool MustStand(int site, int period) => traffic.Sites[site].MustStand(period + 1);

    /// <summary>Whether the site, and one of its connections if it has any, can be had by then.</summary>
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
        ArgumentNullException.ThrowIfNull(opensIn);
        ArgumentNullException.ThrowIfNull(choose);

        // A station never closes, so full coverage in the first period is enough.
        var periods = Coverage.IsComplete ? 1 : Periods;
        for (var period = 0; period < periods; period++)
        {
            OpenUntilCovered(opensIn, choose, period);
        }
    }

    private void OpenUntilCovered(int[] opensIn, Func<int[], int> choose, int period)
    {
        Func<int, bool> isOpen = site => opensIn[site] <= period;
        Func<int, bool> mayStand = site => MayStand(site, period);

        // Trips are taken in a fixed order below, which could open stations that a siting with enough coverage can do without.
        if (Coverage.IsMet(period, isOpen))
        {
            return;
        }

        var groups = Coverage.IsComplete ? Coverage.Groups : BusiestFirst;
        var covered = 0.0;
        foreach (var group in groups.TakeWhile(_ => Coverage.IsComplete || covered < Coverage.Least(period)))
        {
            if (!group.IsDrivable(isOpen) && group.IsDrivable(mayStand))
            {
                foreach (var set in group.CoverSets.Where(set => !set.Any(isOpen)))
                {
                    opensIn[choose([.. set.Where(mayStand)])] = period;
                }
            }

            covered += group.IsDrivable(isOpen) ? group.Share : 0;
        }
    }

    /// <summary>
    /// Adds x, period by period, and where no trip may be lost Σ x ≥ 1 over each cover set. It must come first in its
    /// model: forms in the schedule are then forms in that model too.
    /// </summary>
    internal ImmutableArray<Variable> AddTo(Model model)
    {
        ImmutableArray<Variable> open =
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
            foreach (var (trip, k, set) in sets.DistinctBy(set => CoverSets.KeyOf([set.Sites])))
            {
                model.Add($"cover[{trip.Id},{k}]", set.Sum(site => open[site]) >= 1);
            }
        }

        return open;
    }
}
