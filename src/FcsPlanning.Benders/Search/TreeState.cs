namespace FcsPlanning.Benders;

/// <summary>A branch-and-cut search between two rounds, in model units. Its names are those of the checkpoint file.</summary>
/// <param name="Layout">Identifies the columns and branching variables that the numbers refer to.</param>
/// <param name="Cuts">The cuts, as bounds on whole costs.</param>
/// <param name="Windows">Each as period, scenario, day, first step and length.</param>
/// <param name="Distrusted">Part of format version 1, and not used.</param>
/// <param name="Open">The open nodes.</param>
/// <param name="Closed">The least bound of the pruned ones, if any.</param>
internal sealed record TreeState(
    string Layout,
    StoredCut[] Cuts,
    int[][] Windows,
    int[][] Distrusted,
    StoredNode[] Open,
    double? Closed = null
);

/// <summary>A linear form; the block is its subproblem's period, scenario and day, or empty for a feasibility cut.</summary>
internal sealed record StoredCut(int[] Block, int[] Columns, double[] Coefficients, double Constant);

/// <summary>A node, with each restricted branching variable as its number and its lower and upper bound.</summary>
internal sealed record StoredNode(double[][] Ranges, double? Bound = null);
