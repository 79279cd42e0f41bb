namespace FcsPlanning.Benders;

/// <summary>The master as a dive uses it: only nodes that could beat the incumbent are of interest.</summary>
internal sealed class DiveSteps(SharedState shared, MasterProblem master, NodeSeparation separation)
{
    // As a share of the cost tolerance. A child that costs no more than this is taken without trying the other.
    private const double FreeGain = 0.01;

    // Of the way from the search's bound to a dive's optimum. Whatever the dive finds, the gap stays that wide, so finer work is wasted.
    private const double PrecisionShare = 0.1;

    // The solver's own heuristics find the best counts at the root or soon after. The rest of its tree would only prove them.
    private const int MostMipNodes = 10;

    /// <summary>What a plan must cost less than to be worth pricing.</summary>
    public double Cutoff => shared.IncumbentCost - shared.CostTolerance;

    /// <summary>Null if the node does not stay below the cutoff.</summary>
    public Relaxation? Solve(TreeNode node, double? cutoff = null) => master.Solve(node, cutoff ?? Cutoff).Relaxation;

    /// <summary>An error in the cost of a plan near this optimum that is small beside the gap that the plan would leave.</summary>
    public double PrecisionAt(Relaxation optimum) =>
        Math.Max(
            shared.CostTolerance,
            PrecisionShare * Math.Min(optimum.Bound - shared.Bound, Math.Abs(optimum.Bound))
        );

    /// <summary>Gives the master new cuts. True if they matter at that precision.</summary>
    public bool IsCutOff(Relaxation optimum, bool thoroughly) =>
        separation.CutsOff(optimum, thoroughly, leastGain: PrecisionAt(optimum));

    /// <summary>A point of a node at which some columns of one period are whole; null if none is found.</summary>
    public WholePoint? SolveAsMip(TreeNode node, int period, IEnumerable<int> whole)
    {
        if (Solve(node) is not { } optimum)
        {
            return null;
        }

        var precisionPerPeriod = PrecisionAt(optimum) / optimum.Periods.Length;
        var gap = precisionPerPeriod / Math.Max(Math.Abs(optimum.Bound), Tolerances.LeastDivisor);
        return master.SolveAsMip(
            optimum,
            period,
            whole,
            new SolveOptions { NodeLimit = MostMipNodes, RelativeGap = gap }
        );
    }

    public double BoundOf(TreeNode node) => master.Solve(node, double.PositiveInfinity).Bound;

    /// <summary>The cheaper of two children of a node with the given bound; of equals, the first.</summary>
    public TreeNode Cheaper(TreeNode first, TreeNode second, double parentBound)
    {
        first = master.Probe(first, Cutoff);
        if (first.Bound <= parentBound + FreeGain * shared.CostTolerance)
        {
            return first;
        }

        second = master.Probe(second, first.Bound);
        return second.Bound >= first.Bound ? first : second;
    }
}
