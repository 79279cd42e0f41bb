namespace FcsPlanning.Tests;

/// <summary>
/// Plain branch and bound over warm LPs, with no cuts and no heuristics. On a model this small it is many times quicker
/// than a MIP solver, and it has little room for a fault.
/// </summary>
/// <param name="integers">The columns that must be whole. In the session's model they are continuous.</param>
/// <param name="session">The LP.</param>
internal sealed class BranchAndBound(Variable[] integers, ISolverSession session)
{
    /// <summary>The share of the optimum by which an answer may lie above it: a tenth of what tests forgive.</summary>
    public const double RelativeGap = 1e-7;

    private const double IntegralityTolerance = 1e-7;

    // A larger tree is quicker with a MIP solver's cuts.
    private const int MostNodes = 3000;

    // Keeps a pseudocost of zero on one side from hiding the other.
    private const double LeastGain = 1e-6;

    // By integer and side: the rises of the bound per unit of rounding.
    private readonly List<double>[][] gains = Array.ConvertAll(integers, _ => new List<double>[] { [], [] });
    private int nodes;
    private double incumbent;

    /// <summary>The optimum, or the cutoff if it is not below that. Null if the tree grows too large.</summary>
    public double? Minimum(double cutoff)
    {
        nodes = 0;
        incumbent = cutoff;
        Explore(Solve());
        return nodes > MostNodes ? null : incumbent;
    }

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= IntegralityTolerance;

    private void Explore(Solution? node)
    {
        if (node is null || nodes > MostNodes || node.Objective >= incumbent - RelativeGap * Math.Abs(node.Objective))
        {
            return;
        }

        var fractional = Enumerable.Range(0, integers.Length).Where(k => !IsWhole(node[integers[k]])).ToList();
        if (fractional.Count == 0)
        {
            incumbent = node.Objective;
            return;
        }

        Branch(node, fractional.MaxBy(k => Score(k, node[integers[k]] % 1)));
    }

    private void Branch(Solution node, int integer)
    {
        var column = integers[integer];
        var value = node[column];
        var (lower, upper) = (column.Lower, column.Upper);
        (double Lower, double Upper)[] halves = [(lower, Math.Floor(value)), (Math.Ceiling(value), upper)];
        double[] distances = [value % 1, 1 - value % 1];
        var children = new Solution?[2];
        for (var side = 0; side < 2; side++)
        {
            column.SetBounds(halves[side].Lower, halves[side].Upper);
            children[side] = Solve();
            var gain = (children[side]?.Objective ?? incumbent) - node.Objective;
            gains[integer][side].Add(Math.Min(gain, Math.Abs(node.Objective)) / distances[side]);
        }

        foreach (var side in Enumerable.Range(0, 2).OrderBy(side => children[side]?.Objective))
        {
            column.SetBounds(halves[side].Lower, halves[side].Upper);
            Explore(children[side]);
        }

        column.SetBounds(lower, upper);
    }

    /// <summary>The product of the pseudocosts. An integer that was never branched on goes first.</summary>
    private double Score(int integer, double fraction)
    {
        var (down, up) = (gains[integer][0], gains[integer][1]);
        return down.Count == 0
            ? double.MaxValue * fraction * (1 - fraction)
            : (LeastGain + fraction * down.Average()) * (LeastGain + (1 - fraction) * up.Average());
    }

    /// <summary>Null if the node is infeasible, or no cheaper than the incumbent.</summary>
    private Solution? Solve()
    {
        nodes++;
        var solution = session.SolveWithRetry(new SolveOptions { Cutoff = incumbent }, Token);
        Assert.Contains(
            solution.Status,
            (SolveStatus[])[SolveStatus.Optimal, SolveStatus.Infeasible, SolveStatus.Limit]
        );
        return solution.Status == SolveStatus.Optimal ? solution : null;
    }
}
