namespace FcsPlanning.Benders;

/// <summary>The best plan so far.</summary>
/// <param name="Cost">Its true cost, in model units.</param>
/// <param name="Point">Its point.</param>
/// <param name="Round">When it was found.</param>
internal sealed record Incumbent(double Cost, double[] Point, int Round);

/// <summary>What the search has learnt. All threads read it during a round; it changes only between rounds, which keeps runs repeatable.</summary>
internal sealed class SharedState(Decomposition decomposition, SetLimits setLimits, double relativeGap)
{
    // What solvers' tolerances leave, so a smaller gap is never aimed at.
    private const double LeastGap = 1e-6;

    // Nodes are pruned a little inside the gap, so that rounding cannot leave the final gap a hair too wide.
    private const double PruningShare = 0.999;

    // Below this gap, better plans differ mostly in how chargers are rounded. Above the other, even a rough plan may be better.
    private const double SmallGap = 6e-4;
    private const double WideGap = 0.01;

    // The cost tolerance is this share of the gap. It stops growing with a wide gap, or with a first plan that is full of penalties.
    private const double ToleranceShare = 0.1;
    private const double WidestGapForTolerance = 2e-3;
    private const double MostRoughCosts = 3;

    // In cost tolerances. Penalties make some violations huge, which would keep their subproblems first for ever.
    private const double LargestViolation = 1e3;

    // What is left of a violation each time that its subproblem is solved again.
    private const double ViolationDecay = 0.25;

    private readonly Dictionary<SubproblemId, double> recentViolations = [];
    private readonly double gap = Math.Max(relativeGap, LeastGap);

    public CutPool CutPool { get; } = new(decomposition.SubproblemCount);

    public WindowPool Windows { get; } = new();

    public Pseudocosts Pseudocosts { get; } = new();

    /// <summary>The sitings whose chargers some thread has rounded.</summary>
    public HashSet<string> TriedSitings { get; } = [];

    public SetLimits SetLimits => setLimits;

    public int Round { get; set; }

    public Incumbent? Incumbent { get; set; }

    /// <summary>The primal bound.</summary>
    public double IncumbentCost => Incumbent?.Cost ?? double.PositiveInfinity;

    /// <summary>The dual bound: the least of any open node.</summary>
    public double Bound { get; set; } = double.NegativeInfinity;

    /// <summary>A node whose bound reaches this cannot hold a plan that is better by the gap.</summary>
    public double Cutoff =>
        Incumbent is { Cost: var cost } ? cost - PruningShare * gap * Math.Abs(cost) : double.PositiveInfinity;

    public bool IsGapSmall => IncumbentCost - Bound < SmallGap * Math.Abs(Bound);

    public bool IsGapWide => IncumbentCost - Bound >= WideGap * Math.Abs(Bound);

    /// <summary>An error in the objective that is small beside the gap.</summary>
    public double CostTolerance
    {
        get
        {
            var roughCost = PlanningProblem.RoughCostInUnits;
            var size = Incumbent is null ? roughCost : Math.Min(Math.Abs(Incumbent.Cost), MostRoughCosts * roughCost);
            return ToleranceShare * Math.Min(gap, WidestGapForTolerance) * size;
        }
    }

    /// <summary>By how much the master has lately underestimated a subproblem.</summary>
    public double RecentViolationOf(SubproblemId id) => recentViolations.GetValueOrDefault(id);

    public void AddCuts(IEnumerable<Cut> cuts) => CutPool.Add(cuts, Round);

    /// <summary>Adds the cut of a priced plan, whose excess is all that shows how much its subproblem matters.</summary>
    public void AddCut(Cut cut, double excess)
    {
        AddCuts([cut]);
        if (cut.Subproblem is { } id)
        {
            recentViolations[id] = Math.Max(RecentViolationOf(id), Capped(excess));
        }
    }

    /// <summary>Takes in the violations that separation has found, and the windows that would prevent the largest.</summary>
    public void Learn(IReadOnlyList<SeparationResult> results)
    {
        foreach (var (id, violation, _, _, _) in results)
        {
            recentViolations[id] = Math.Max(Capped(violation), ViolationDecay * RecentViolationOf(id));
        }

        Windows.AddMostNeeded(results, Bound, Round);
    }

    private double Capped(double violation) => Math.Min(violation, LargestViolation * CostTolerance);
}
