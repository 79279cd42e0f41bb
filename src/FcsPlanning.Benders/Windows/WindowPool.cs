namespace FcsPlanning.Benders;

/// <summary>The windows that every master keeps. They enter where cuts are violated most, and leave when they have long been idle.</summary>
internal sealed class WindowPool
{
    // Each window slows every solve of the master, so a further one is allowed only as the search drags on.
    private const int MostPerPeriod = 3;
    private const int RoundsPerExtraWindow = 100;

    // As a share of the bound. Smaller violations are left to cuts.
    private const double WorthAWindow = 2e-3;

    // Of a period's most violated subproblems, so many are asked for a window that is not kept yet.
    private const int SubproblemsAsked = 3;

    // In rounds. Dropping a window builds every master anew, so it is done seldom, and more seldom for one that had to come back.
    private const int FirstAgeLimit = 16;
    private const int AgeLimitGrowth = 4;
    private const int RoundsPerSweep = 8;

    private readonly List<Window> windows = [];
    private readonly Dictionary<Window, (int LastUsed, int AgeLimit)> use = [];

    public IReadOnlyList<Window> All => windows;

    public void Add(IEnumerable<Window> added, int round)
    {
        foreach (var window in added.Except(windows).ToList())
        {
            windows.Add(window);
            use[window] = (round, Math.Max(FirstAgeLimit, AgeLimitGrowth * use.GetValueOrDefault(window).AgeLimit));
        }
    }

    /// <summary>Adds one window to each period that needs one and has room.</summary>
    public void AddMostNeeded(IEnumerable<SeparationResult> results, double bound, int round)
    {
        var large = results
            .Where(result => result.Violation > WorthAWindow * Math.Abs(bound))
            .OrderByDescending(result => result.Violation);
        foreach (var period in large.GroupBy(result => result.Subproblem.Period))
        {
            var kept = windows.Count(window => window.Subproblem.Period == period.Key);
            if (kept < MostPerPeriod + round / RoundsPerExtraWindow)
            {
                var offered = period.Take(SubproblemsAsked).SelectMany(result => result.Windows);
                Add(offered.Except(windows).Take(1), round);
            }
        }
    }

    public void NoteUseOf(IEnumerable<Window> useful, int round)
    {
        foreach (var window in useful)
        {
            use[window] = use[window] with { LastUsed = round };
        }
    }

    public void DropIdle(int round)
    {
        if (round % RoundsPerSweep == 0)
        {
            windows.RemoveAll(window => round - use[window].LastUsed >= use[window].AgeLimit);
        }
    }

    public void Clear() => windows.Clear();
}
