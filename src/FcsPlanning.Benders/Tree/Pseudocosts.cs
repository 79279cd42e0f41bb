namespace FcsPlanning.Benders;

/// <summary>A way to branch: variable ≤ At, or variable ≥ At + 1.</summary>
/// <param name="Variable">The branching variable.</param>
/// <param name="At">The upper bound of the down child.</param>
/// <param name="Down">How far the down child pushes the optimum.</param>
/// <param name="Up">How far the up child does.</param>
/// <param name="ForAmbiguity">Whether its purpose is to loosen a limit of an ambiguity set, not to remove a fraction.</param>
internal sealed record BranchingCandidate(int Variable, double At, double Down, double Up, bool ForAmbiguity)
{
    public TreeNode DownChild(TreeNode node) => node.Within(Variable, double.NegativeInfinity, At);

    public TreeNode UpChild(TreeNode node) => node.Within(Variable, At + 1, double.PositiveInfinity);
}

/// <summary>What branching on each variable has gained so far, per unit of distance.</summary>
internal sealed class Pseudocosts
{
    private readonly Dictionary<int, Observations> byVariable = [];

    public void Observe(BranchingCandidate candidate, double downGain, double upGain) =>
        Add(candidate.Variable, new Observations(1, downGain / candidate.Down, upGain / candidate.Up));

    /// <summary>The expected gains from this table and another together; null for a variable that was never tried.</summary>
    public (double Down, double Up)? Expect(BranchingCandidate candidate, Pseudocosts other)
    {
        var (count, down, up) = Of(candidate.Variable).Plus(other.Of(candidate.Variable));
        return count > 0 ? (down / count * candidate.Down, up / count * candidate.Up) : null;
    }

    /// <summary>Moves another table's observations into this one.</summary>
    public void Absorb(Pseudocosts other)
    {
        foreach (var (variable, observations) in other.byVariable)
        {
            Add(variable, observations);
        }

        other.byVariable.Clear();
    }

    private Observations Of(int variable) => byVariable.GetValueOrDefault(variable);

    private void Add(int variable, Observations observations) => byVariable[variable] = Of(variable).Plus(observations);

    private readonly record struct Observations(int Count, double DownSum, double UpSum)
    {
        public Observations Plus(Observations other) =>
            new(Count + other.Count, DownSum + other.DownSum, UpSum + other.UpSum);
    }
}
