namespace FcsPlanning.Benders;

/// <summary>A way to split a box: tally ≤ At, or tally ≥ At + 1.</summary>
/// <param name="Tally">The tally.</param>
/// <param name="At">The upper end of the lower half.</param>
/// <param name="Down">How far the lower half pushes the optimum.</param>
/// <param name="Up">How far the upper half does.</param>
/// <param name="ForAmbiguity">Whether its purpose is to tighten an ambiguity set, not to remove a fraction.</param>
internal sealed record Split(int Tally, double At, double Down, double Up, bool ForAmbiguity)
{
    public TreeNode Lower(TreeNode node) => node.Within(Tally, double.NegativeInfinity, At);

    public TreeNode Upper(TreeNode node) => node.Within(Tally, At + 1, double.PositiveInfinity);
}

/// <summary>What splitting on each tally has gained so far, per unit of distance.</summary>
internal sealed class Pseudocosts
{
    private readonly Dictionary<(int Tally, bool ForAmbiguity), (int Count, double Down, double Up)> sums = [];

    public void Observe(Split split, double downGain, double upGain)
    {
        var (count, down, up) = sums.GetValueOrDefault((split.Tally, split.ForAmbiguity));
        sums[(split.Tally, split.ForAmbiguity)] = (count + 1, down + downGain / split.Down, up + upGain / split.Up);
    }

    /// <summary>The expected gains from both tables together; null for a split that was never tried.</summary>
    public (double Down, double Up)? Expect(Split split, Pseudocosts fresh)
    {
        var one = sums.GetValueOrDefault((split.Tally, split.ForAmbiguity));
        var other = fresh.sums.GetValueOrDefault((split.Tally, split.ForAmbiguity));
        return one.Count + other.Count is > 0 and var count
            ? ((one.Down + other.Down) / count * split.Down, (one.Up + other.Up) / count * split.Up)
            : null;
    }

    /// <summary>Moves another table's observations into this one.</summary>
    public void Absorb(Pseudocosts fresh)
    {
        foreach (var (key, added) in fresh.sums)
        {
            var (count, down, up) = sums.GetValueOrDefault(key);
            sums[key] = (count + added.Count, down + added.Down, up + added.Up);
        }

        fresh.sums.Clear();
    }
}
