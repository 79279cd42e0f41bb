namespace FcsPlanning.Benders;

/// <summary>Chooses how to split a node, by pseudocosts and a few trial solves.</summary>
internal sealed class Brancher(Decomposition parts, Knowledge knowledge, MasterProblem master)
{
    private static readonly int MostNewTrials = Tune.Int("NEW", 4);
    private static readonly int MostKnownTrials = Tune.Int("KNOWN", 1);

    public Pseudocosts Fresh { get; } = new();

    /// <summary>The splits that would cut off the optimum or tighten its ambiguity sets. Chargers at single sites wait for all others.</summary>
    public List<Split> Candidates(Box box, Relaxation relaxed)
    {
        var inConflict = relaxed.Periods.Any(period => period.Worst is null);
        var stakes = knowledge.Limits.Stakes(relaxed, conflictWorth: 1e6 * PlanningProblem.RoughCostInUnits);
        List<Split> splits = [];
        foreach (var (k, tally) in parts.Tallies.All.Index())
        {
            var value = tally.ValueAt(relaxed.Values);
            value = Relaxation.IsWhole(value) ? Math.Round(value) : value;
            var (rising, falling) = stakes.GetValueOrDefault(k);
            var (above, below) = (Math.Ceiling(value), Math.Floor(value));
            if (rising * (value - box.Lower[k]) > knowledge.Tolerance / 8)
            {
                splits.Add(new Split(k, above - 1, value - above + 1, rising * (above - box.Lower[k]), ForAmbiguity: true));
            }
            else if (falling * (box.Upper[k] - value) > knowledge.Tolerance / 8)
            {
                splits.Add(new Split(k, below, falling * (box.Upper[k] - below), below + 1 - value, ForAmbiguity: true));
            }
            else if (above != below && !inConflict)
            {
                splits.Add(new Split(k, below, value - below, above - value, ForAmbiguity: false));
            }
        }

        if (inConflict)
        {
            return [.. splits.OrderByDescending(split => Math.Max(split.Down, split.Up)).Take(1)];
        }

        return splits.FindAll(split => parts.Tallies.All[split.Tally].Kind != TallyKind.Chargers) is { Count: > 0 } coarse ? coarse : splits;
    }

    /// <summary>The two halves of the best split, each with its bound.</summary>
    public (TreeNode Lower, TreeNode Upper) Branch(TreeNode node, Relaxation relaxed, List<Split> splits, CancellationToken cancellationToken)
    {
        var rated = splits.ConvertAll(split => (Split: split, Gains: knowledge.Pseudocosts.Expect(split, Fresh)));
        var known = rated.Where(one => one.Gains is not null).OrderByDescending(one => Score(one.Gains!.Value.Down, one.Gains.Value.Up)).Take(MostKnownTrials);
        var untried = rated.Where(one => one.Gains is null).OrderByDescending(one => one.Split.ForAmbiguity ? 1 : Math.Min(one.Split.Down, one.Split.Up)).Take(node.IsHint ? 1 : MostNewTrials);
        (double Score, TreeNode Lower, TreeNode Upper) best = (-1, node, node);
        foreach (var (split, _) in untried.Concat(known))
        {
            var (lower, upper) = (Probe(split.Lower(node)), Probe(split.Upper(node)));
            if (relaxed.Periods.All(period => period.Worst is not null))
            {
                Fresh.Observe(split, Gain(lower), Gain(upper));
            }

            if (Math.Max(lower.Bound, upper.Bound) >= knowledge.Cutoff)
            {
                return (lower, upper);
            }

            best = Score(Gain(lower), Gain(upper)) is var score && score > best.Score ? (score, lower, upper) : best;
        }

        return (best.Lower, best.Upper);

        TreeNode Probe(TreeNode half) => half.AtLeast(parts.Tallies.BoxOf(half.Restrictions) is { } box ? master.Probe(box, cancellationToken) : double.PositiveInfinity);

        // Penalties make some gains huge, which says nothing beyond "enough".
        double Gain(TreeNode half) => Math.Clamp(half.Bound - relaxed.Bound, 0, Math.Max(knowledge.Tolerance, Math.Min(knowledge.Cutoff - Math.Min(knowledge.Bound, relaxed.Bound), 0.01 * Math.Abs(relaxed.Bound))));
    }

    private double Score(double down, double up) => (down + knowledge.Tolerance / 20) * (up + knowledge.Tolerance / 20);
}

internal static class Tune
{
    public static int Int(string name, int value) => (int)Real(name, value);

    public static double Real(string name, double value) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
