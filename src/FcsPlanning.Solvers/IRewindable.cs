namespace FcsPlanning.Solvers;

/// <summary>A session that can go back to an earlier basis, which is quicker than pivoting back after a trial solve.</summary>
internal interface IRewindable
{
    void MarkBasis();

    /// <summary>Rows may have been added since the mark, but no columns, and nothing removed.</summary>
    void Rewind();
}
