namespace FcsPlanning.Benders;

/// <summary>What the search has learnt. All threads read it during a round; it changes only between rounds, which keeps runs repeatable.</summary>
internal sealed class Knowledge(Decomposition parts, SetLimits limits, double relativeGap)
{
    private const int MostCuts = 3000;

    public List<Cut> Cuts { get; } = [];

    public List<Window> Windows { get; } = [];

    /// <summary>By how much the master has lately missed each operating LP's cost.</summary>
    public Dictionary<BlockId, double> Heat { get; } = [];

    public SetLimits Limits => limits;

    public Pseudocosts Pseudocosts { get; } = new();

    public int Round { get; set; }

    /// <summary>The cost of the best plan, in model units.</summary>
    public double Best { get; set; } = double.PositiveInfinity;

    /// <summary>The least bound of any open box.</summary>
    public double Bound { get; set; } = double.NegativeInfinity;

    /// <summary>A box whose bound reaches this cannot hold a plan that is better by the gap.</summary>
    public double Cutoff => double.IsFinite(Best) ? Best - 0.999 * Gap * Math.Abs(Best) : Best;

    /// <summary>An error in the objective that is small beside the gap.</summary>
    public double Tolerance => 0.1 * Math.Min(Gap, 2e-3) * (double.IsFinite(Best) ? Math.Min(Math.Abs(Best), 3 * PlanningProblem.RoughCostInUnits) : PlanningProblem.RoughCostInUnits);

    private double Gap => Math.Max(relativeGap, 1e-6);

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
    public void Learn(IReadOnlyList<Finding> findings, int mostWindowsPerPeriod, double worthAWindow)
    {
        foreach (var finding in findings)
        {
            Heat[finding.Block] = Math.Max(Math.Min(finding.Missed, 1e3 * Tolerance), Heat.GetValueOrDefault(finding.Block) / 4);
        }

        foreach (var period in findings.Where(finding => finding.Missed > worthAWindow).OrderByDescending(finding => finding.Missed).GroupBy(finding => finding.Block.Period))
        {
            if (Windows.Count(window => window.Block.Period == period.Key) < mostWindowsPerPeriod && period.Take(3).SelectMany(finding => finding.Windows).Except(Windows).FirstOrDefault() is { } window)
            {
                Windows.Add(window);
            }
        }
    }
}
