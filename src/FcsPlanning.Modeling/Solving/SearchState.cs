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
);

/// <summary>A branch-and-cut search between two rounds, in model units.</summary>
/// <param name="Layout">Identifies the columns and tallies that the numbers refer to.</param>
/// <param name="Cuts">The cuts, as bounds on whole costs.</param>
/// <param name="Windows">Each as period, scenario, day, first step and length.</param>
/// <param name="Distrusted">Rows of the ambiguity sets that were seen to bind, each as period and row.</param>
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
