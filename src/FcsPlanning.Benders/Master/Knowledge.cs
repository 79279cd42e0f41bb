namespace FcsPlanning.Benders;

/// <summary>What the search has learnt. All threads read it during a round; it changes only between rounds, which keeps runs repeatable.</summary>
internal sealed class Knowledge(Decomposition parts, SetLimits limits, double relativeGap)
{
    private const int MostCuts = 3000;

    // Each window slows every solve of the master, so a further one is allowed only as the search drags on.
    private const int MostWindowsPerPeriod = 3;
    private const int RoundsPerExtraWindow = 100;
    private const int WindowPatience = 16;
    private const double WorthAWindow = 2e-3;

    private readonly Dictionary<Window, (int LastUsed, int Patience)> windowUse = [];

    public List<Cut> Cuts { get; } = [];

    public List<Window> Windows { get; } = [];

    /// <summary>By how much the master has lately missed each operating LP's cost.</summary>
    public Dictionary<BlockId, double> Heat { get; } = [];

    public SetLimits Limits => limits;

    public Pseudocosts Pseudocosts { get; } = new();

    public int Round { get; set; }

    public int RoundOfBest { get; set; }

    /// <summary>The cost of the best plan, in model units.</summary>
    public double Best { get; set; } = double.PositiveInfinity;

    public double[]? BestPoint { get; set; }

    /// <summary>The least bound of any open box.</summary>
    public double Bound { get; set; } = double.NegativeInfinity;

    /// <summary>A box whose bound reaches this cannot hold a plan that is better by the gap.</summary>
    public double Cutoff => double.IsFinite(Best) ? Best - 0.999 * Gap * Math.Abs(Best) : Best;

    /// <summary>Whether so little gap is left that better plans differ from the best mostly in how chargers are rounded.</summary>
    public bool IsClose => Best - Bound < 6e-4 * Math.Abs(Bound);

    /// <summary>Whether so much is left that even a roughly rounded plan may beat the best.</summary>
    public bool IsFar => !(Best - Bound < 0.01 * Math.Abs(Bound));

    /// <summary>An error in the objective that is small beside the gap.</summary>
    public double Tolerance =>
        0.1
        * Math.Min(Gap, 2e-3)
        * (
            double.IsFinite(Best)
                ? Math.Min(Math.Abs(Best), 3 * PlanningProblem.RoughCostInUnits)
                : PlanningProblem.RoughCostInUnits
        );

    private double Gap => Math.Max(relativeGap, 1e-6);

    /// <summary>Adds the cut of a priced plan, whose excess is all that shows how much its LP matters.</summary>
    public void Add(Cut cut, double excess)
    {
        Add([cut]);
        if (cut.Block is { } block)
        {
            Heat[block] = Math.Max(Heat.GetValueOrDefault(block), Math.Min(excess, 1e3 * Tolerance));
        }
    }

    public void Add(IEnumerable<Cut> cuts)
    {
        foreach (var cut in cuts)
        {
            cut.LastUsed = Round;
            Cuts.Add(cut);
        }

        if (MostCuts + parts.BlockCount is var room && Cuts.Count > 1.25 * room)
        {
            var oldest = Cuts.Select(cut => cut.LastUsed).OrderDescending().ElementAt(room);
            Cuts.RemoveAll(cut => cut.LastUsed < oldest && cut.Block is not null);
        }
    }

    /// <summary>Takes in the findings' heat and, for each period with room for one, the window that the master misses most.</summary>
    public void Learn(IReadOnlyList<Finding> findings)
    {
        foreach (var finding in findings)
        {
            Heat[finding.Block] = Math.Max(
                Math.Min(finding.Missed, 1e3 * Tolerance),
                Heat.GetValueOrDefault(finding.Block) / 4
            );
        }

        foreach (
            var period in findings
                .Where(finding => finding.Missed > WorthAWindow * Math.Abs(Bound))
                .OrderByDescending(finding => finding.Missed)
                .GroupBy(finding => finding.Block.Period)
        )
        {
            if (
                Windows.Count(window => window.Block.Period == period.Key)
                < MostWindowsPerPeriod + Round / RoundsPerExtraWindow
            )
            {
                Keep(period.Take(3).SelectMany(finding => finding.Windows).Except(Windows).Take(1));
            }
        }
    }

    /// <summary>A window that comes back after being dropped is kept for longer.</summary>
    public void Keep(IEnumerable<Window> windows)
    {
        foreach (var window in windows.Except(Windows).ToList())
        {
            Windows.Add(window);
            windowUse[window] = (Round, Math.Max(WindowPatience, 4 * windowUse.GetValueOrDefault(window).Patience));
        }
    }

    public void NoteUseOf(IEnumerable<Window> useful)
    {
        foreach (var window in useful)
        {
            windowUse[window] = windowUse[window] with { LastUsed = Round };
        }
    }

    public void DropIdleWindows() =>
        Windows.RemoveAll(window => Round % 8 == 0 && Round - windowUse[window].LastUsed >= windowUse[window].Patience);
}
