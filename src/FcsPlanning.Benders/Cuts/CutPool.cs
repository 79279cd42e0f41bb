namespace FcsPlanning.Benders;

/// <summary>All cuts that are known. A master takes one into its LP only when its optimum breaks it.</summary>
/// <param name="subproblems">Their number. One priced plan brings up to as many cuts.</param>
internal sealed class CutPool(int subproblems)
{
    // Every pass of every master reads the whole pool.
    private const int UsualSize = 3000;

    // It is thinned only when it is this much too large, so that few additions have to sort it.
    private const double Overflow = 1.25;

    private readonly List<Cut> cuts = [];

    public IReadOnlyList<Cut> All => cuts;

    /// <summary>Where the pool is full, the optimality cuts that were used longest ago leave it.</summary>
    public void Add(IEnumerable<Cut> added, int round)
    {
        foreach (var cut in added)
        {
            cut.LastUsed = round;
            cuts.Add(cut);
        }

        var capacity = UsualSize + subproblems;
        if (cuts.Count > Overflow * capacity)
        {
            var oldestKept = cuts.Select(cut => cut.LastUsed).OrderDescending().ElementAt(capacity);
            cuts.RemoveAll(cut => cut.LastUsed < oldestKept && cut.Subproblem is not null);
        }
    }
}
