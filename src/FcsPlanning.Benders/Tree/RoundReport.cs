namespace FcsPlanning.Benders;

/// <summary>What one thread brings back from a round.</summary>
internal sealed class RoundReport
{
    public List<TreeNode> Open { get; } = [];

    /// <summary>The least bound of the nodes that were pruned.</summary>
    public double PrunedBound { get; private set; } = double.PositiveInfinity;

    public List<Candidate> Candidates { get; } = [];

    public int NodesSolved { get; set; }

    public TreeNode? TakeLatest()
    {
        if (Open is not [.., var latest])
        {
            return null;
        }

        Open.RemoveAt(Open.Count - 1);
        return latest;
    }

    public TreeNode? TakeBest()
    {
        var best = Open.MinBy(node => node.Bound);
        Open.RemoveAll(node => ReferenceEquals(node, best));
        return best;
    }

    public void Prune(TreeNode node) => PrunedBound = Math.Min(PrunedBound, node.Bound);
}
