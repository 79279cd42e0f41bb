namespace FcsPlanning.Benders;

/// <summary>What one thread brings back from a round.</summary>
internal sealed class RoundReport
{
    public List<TreeNode> Open { get; } = [];

    /// <summary>The least bound of the boxes that were closed.</summary>
    public double Closed { get; private set; } = double.PositiveInfinity;

    /// <summary>Plans that wait for their true cost, each with the leaf that it came from, if any.</summary>
    public List<(TreeNode? Node, Plan Plan)> Candidates { get; } = [];

    public int Nodes { get; set; }

    public TreeNode? TakeBest()
    {
        var best = Open.MinBy(node => node.Bound);
        Open.RemoveAll(node => ReferenceEquals(node, best));
        return best;
    }

    public void Close(TreeNode node) => Closed = Math.Min(Closed, node.Bound);
}
