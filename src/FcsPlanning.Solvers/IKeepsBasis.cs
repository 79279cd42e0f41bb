namespace FcsPlanning.Solvers;

/// <summary>The status of each column and row in a simplex basis. Codes other than the two named here are the solver's own.</summary>
internal sealed record Basis(int[] Columns, int[] Rows)
{
    public const int AtLower = 0;
    public const int Basic = 1;
}

/// <summary>A session whose basis can be taken out and put back, there or in another session with the same matrix.</summary>
internal interface IKeepsBasis
{
    /// <summary>Null before the first solve.</summary>
    Basis? CopyBasis();

    /// <summary>Rows may have been added since the copy, but no columns, and nothing removed.</summary>
    void StartFrom(Basis basis);
}
