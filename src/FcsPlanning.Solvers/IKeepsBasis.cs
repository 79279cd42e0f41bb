namespace FcsPlanning.Solvers;

/// <summary>The status of each column and row in a simplex basis. Codes other than the two named here are the solver's own.</summary>
/// <param name="Columns">By column.</param>
/// <param name="Rows">By row.</param>
public sealed record Basis(int[] Columns, int[] Rows)
{
    /// <summary>Nonbasic, at its lower bound.</summary>
    public const int AtLower = 0;

    /// <summary>In the basis.</summary>
    public const int Basic = 1;
}

/// <summary>
/// What an <see cref="ISolverSession"/> may offer: its basis can be taken out and put back, there or in another session with
/// the same matrix. The engines are faster with it, and right without it.
/// </summary>
public interface IKeepsBasis
{
    /// <summary>Null before the first solve.</summary>
    Basis? CopyBasis();

    /// <summary>Rows may have been added since the copy, but no columns, and nothing removed.</summary>
    void StartFrom(Basis basis);
}
