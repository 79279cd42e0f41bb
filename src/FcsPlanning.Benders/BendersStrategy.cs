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

    /// <inheritdoc/>
    public void Solve(SolveContext context)
    {
        using var search = new BendersSearch(context, AssumeNothing);
        search.Run();
    }
}
