namespace FcsPlanning.Benders;

/// <summary>The open nodes, the best bound first and of equals the newest, and the least bound of those that were pruned.</summary>
internal sealed class NodeQueue
{
    // A basis takes a byte for each row and column, so a long search cannot keep one for every node.
    private const int MostWarmStarts = 5000;

    private readonly PriorityQueue<TreeNode, (double Bound, long Order)> open = new();
    private long added;

    public double PrunedBound { get; private set; } = double.PositiveInfinity;

    public int Count => open.Count;

    public IEnumerable<TreeNode> Nodes => open.UnorderedItems.Select(item => item.Element);

    /// <summary>Nodes are pruned within the gap, so their bounds still count.</summary>
    public double Bound =>
        Math.Min(PrunedBound, open.TryPeek(out var best, out _) ? best.Bound : double.PositiveInfinity);

    public void Add(TreeNode node)
    {
        open.Enqueue(open.Count < MostWarmStarts ? node : node with { Start = null }, (node.Bound, -added));
        added++;
    }

    public void Prune(double bound) => PrunedBound = Math.Min(PrunedBound, bound);

    /// <summary>Deals the best nodes out to the workers in turn, starting with the given one.</summary>
    public List<TreeNode>[] Deal(int workers, int each, int first)
    {
        List<TreeNode>[] dealt = [.. Enumerable.Range(0, workers).Select(_ => new List<TreeNode>())];
        var count = Math.Min(each * workers, open.Count);
        for (var k = 0; k < count; k++)
        {
            dealt[(first + k) % workers].Add(open.Dequeue());
        }

        return dealt;
    }
}
