namespace FcsPlanning.Benders;

/// <summary>
/// The accelerated decomposition: one branch-and-cut tree over a warm master LP, which keeps the worst hours of operation
/// whole and learns the rest from cuts. It asks only LPs of the solver.
/// </summary>
public sealed class BendersStrategy : ISolutionStrategy
{
    /// <summary>
    /// Whether the bound must rest on no assumption about the ambiguity set's dual variables. That is always so on small cases;
    /// on large ones it can take far longer.
    /// </summary>
    public bool AssumeNothing { get; init; }

    /// <summary>With no more stations than this in the ambiguity sets' limits, the tree can afford to fix them all.</summary>
    internal int MostStationsToProve { get; init; } = 12;

    /// <inheritdoc/>
    public void Solve(SolveContext context)
    {
        using var search = new BendersSearch(context, AssumeNothing ? int.MaxValue : MostStationsToProve);
        search.Run();
    }
}
