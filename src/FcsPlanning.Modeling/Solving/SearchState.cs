namespace FcsPlanning.Modeling;

/// <summary>Keeps a solve's state across runs.</summary>
internal interface ICheckpoint
{
    SearchState? Load();

    /// <exception cref="IOException">It could not be written; the earlier state is kept.</exception>
    void Save(SearchState state);
}

/// <summary>All that is needed to go on with a solve.</summary>
/// <param name="Best">The best plan.</param>
/// <param name="LowerBound">The bound, in currency.</param>
/// <param name="DualLimit">What that rests on.</param>
/// <param name="Tree">What the Benders engine has learnt.</param>
internal sealed record SearchState(
    PlanningResult? Best = null,
    double? LowerBound = null,
    DualLimit? DualLimit = null,
    TreeState? Tree = null
)
{
    /// <summary>A plan to start from, whose cost and bound cannot be taken over.</summary>
    public Plan? Hint { get; init; }

    /// <summary>
    /// Without what rests on a dual limit of 0, which the Benders engine of release 1.0 assumed and which can be wrong. The
    /// plan and the cuts hold all the same.
    /// </summary>
    public SearchState WithoutShortcut() =>
        DualLimit is not { Limit: 0 }
            ? this
            : new SearchState(
                Best,
                Tree: Tree is null ? null : Tree with { Open = [new StoredNode([])], Closed = null }
            );
}

/// <summary>A branch-and-cut search between two rounds, in model units.</summary>
/// <param name="Layout">Identifies the columns and tallies that the numbers refer to.</param>
/// <param name="Cuts">The cuts, as bounds on whole costs.</param>
/// <param name="Windows">Each as period, scenario, day, first step and length.</param>
/// <param name="Distrusted">Part of format version 1, and not used.</param>
/// <param name="Open">The open nodes.</param>
/// <param name="Closed">The least bound of the closed ones, if any.</param>
internal sealed record TreeState(
    string Layout,
    StoredCut[] Cuts,
    int[][] Windows,
    int[][] Distrusted,
    StoredNode[] Open,
    double? Closed = null
);

/// <summary>A linear form; the block is period, scenario and day, or empty for a feasibility cut.</summary>
internal sealed record StoredCut(int[] Block, int[] Columns, double[] Coefficients, double Constant);

/// <summary>A node, with each restricted tally as its number and its lower and upper end.</summary>
internal sealed record StoredNode(double[][] Ranges, double? Bound = null);
