namespace FcsPlanning.Benders;

/// <summary>The master as a dive uses it: only nodes that could beat the incumbent are of interest.</summary>
internal sealed class DiveSteps(SharedState shared, MasterProblem master)
{
    // As a share of the cost tolerance. A child that costs no more than this is taken without trying the other.
    private const double FreeGain = 0.01;

    /// <summary>What a plan must cost less than to be worth pricing.</summary>
    public double Cutoff => shared.IncumbentCost - shared.CostTolerance;

    /// <summary>Null if the node does not stay below the cutoff.</summary>
    public Relaxation? Solve(TreeNode node, double? cutoff = null) => master.Solve(node, cutoff ?? Cutoff).Relaxation;

    public double BoundOf(TreeNode node) => master.Solve(node, double.PositiveInfinity).Bound;

    /// <summary>The cheaper of two children of a node with the given bound; of equals, the first.</summary>
    public TreeNode Cheaper(TreeNode first, TreeNode second, double parentBound)
    {
        var firstBound = master.Probe(first, Cutoff);
        if (firstBound <= parentBound + FreeGain * shared.CostTolerance)
        {
            return first;
        }

        return master.Probe(second, firstBound) >= firstBound ? first : second;
    }
}
