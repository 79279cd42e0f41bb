namespace FcsPlanning.Benders;

/// <summary>The open nodes, best first, and the least bound of those that are closed.</summary>
internal sealed class Frontier
{
    private readonly PriorityQueue<TreeNode, (double Bound, long Order)> open = new();
    private long added;

    public double Closed { get; private set; } = double.PositiveInfinity;

    public int Count => open.Count;

    public IEnumerable<TreeNode> Nodes => open.UnorderedItems.Select(item => item.Element);

    public double Bound => Math.Min(Closed, open.TryPeek(out var best, out _) ? best.Bound : double.PositiveInfinity);

    public void Add(TreeNode node) => open.Enqueue(node, (node.Bound, -added++));

    public void Close(double bound) => Closed = Math.Min(Closed, bound);

    /// <summary>Deals the best nodes out like cards, starting with the given hand.</summary>
    public List<TreeNode>[] Deal(int hands, int each, int first)
    {
        List<TreeNode>[] dealt = [.. Enumerable.Range(0, hands).Select(_ => new List<TreeNode>())];
        for (var k = 0; k < each * hands && open.TryDequeue(out var node, out _); k++)
        {
            dealt[(first + k) % hands].Add(node);
        }

        return dealt;
    }
}
