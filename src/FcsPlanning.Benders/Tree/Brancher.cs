namespace FcsPlanning.Benders;

/// <summary>Chooses how to split a node, by pseudocosts and a few trial solves.</summary>
internal sealed class Brancher(Decomposition parts, Knowledge knowledge, MasterProblem master)
{
    private const int MostNewTrials = 3;

    // A poor choice near the root is paid for in every branch below, so more are tried there: one fewer with each fork.
    private const int KnownTrialsAtRoot = 8;

    // Ambiguity goes first while it hides more than this share of a node's distance to the cutoff.
    private const double AmbiguityShare = 0.1;

    // As shares of the total cost: what makes a split weighty, and a branch not worth a second thought for now.
    private const double Weighty = 0.001;
    private const double TooDear = 0.003;

    // What it last cost to hold a count of stations at or below a number.
    private readonly Dictionary<(int Tally, double At), (double Cost, bool WasCutOff)> shortageCosts = [];

    public Pseudocosts Fresh { get; } = new();

    /// <summary>The splits worth trying; none if the optimum is whole and its worst cases are exact.</summary>
    public List<Split> Candidates(Relaxation relaxed)
    {
        var ladder = AmbiguitySplits(relaxed)
            .OrderByDescending(split => Math.Max(split.Down, split.Up))
            .Take(1)
            .ToList();
        if (!relaxed.HasWorstCases)
        {
            return ladder;
        }

        var fractions = parts
            .Tallies.All.Select((tally, k) => (Number: k, Value: tally.ValueAt(relaxed.Values)))
            .Where(tally => !Relaxation.IsWhole(tally.Value))
            .Select(tally => new Split(
                tally.Number,
                Math.Floor(tally.Value),
                tally.Value - Math.Floor(tally.Value),
                Math.Ceiling(tally.Value) - tally.Value,
                ForAmbiguity: false
            ))
            .ToList();
        var coarse = fractions.FindAll(split => parts.Tallies.All[split.Tally].Kind != TallyKind.Chargers);
        var shortfall = ladder.Count == 0 ? 0 : Shortfall(relaxed);
        var room = Math.Min(knowledge.Cutoff - relaxed.Bound, TooDear * Math.Abs(relaxed.Bound));
        if (coarse.FindAll(split => IsWeighty(split, relaxed)) is { Count: > 0 } heavy)
        {
            return heavy;
        }

        if (shortfall > knowledge.Tolerance && (coarse.Count == 0 || shortfall > AmbiguityShare * room))
        {
            // Only something dearer than the whole shortfall, such as a line, goes first.
            return coarse.FindAll(split => Promise(split) > shortfall) is { Count: > 0 } weighty ? weighty : ladder;
        }

        return fractions;
    }

    public bool IsWeighty(Split split, Relaxation relaxed) =>
        !split.ForAmbiguity && Promise(split) > Weighty * Math.Abs(relaxed.Bound);

    /// <summary>
    /// Raises the least count of stations on each route while doing with fewer is plainly too dear. Done near the root, that spares
    /// every branch below from finding it out again.
    /// </summary>
    /// <param name="node">The node.</param>
    /// <param name="relaxed">Its optimum, which stays feasible.</param>
    /// <param name="setAside">Takes the parts that are split off.</param>
    public TreeNode RaiseCounts(TreeNode node, Relaxation relaxed, Action<TreeNode> setAside)
    {
        var tooDear = Math.Min(knowledge.Cutoff, relaxed.Bound + TooDear * Math.Abs(relaxed.Bound));
        foreach (var k in parts.Tallies.Counts)
        {
            var least = parts.Tallies.BoxOf(node.Restrictions)?.Lower[k];
            for (var at = Math.Floor(parts.Tallies.All[k].ValueAt(relaxed.Values) + 1e-6) - 1; at >= least; at--)
            {
                var step = new Split(k, at, 0, 0, ForAmbiguity: true);
                var bound = master.Probe(step.Lower(node), tooDear);
                shortageCosts[(k, at)] = (bound - relaxed.Bound, bound >= tooDear);
                if (bound >= tooDear)
                {
                    setAside(step.Lower(node).AtLeast(bound));
                    node = step.Upper(node);
                    break;
                }
            }
        }

        return node;
    }

    /// <summary>The two halves of the best split, each with its bound.</summary>
    public (TreeNode Lower, TreeNode Upper) Branch(TreeNode node, Relaxation relaxed, List<Split> splits)
    {
        if (splits is [{ ForAmbiguity: true } step])
        {
            // The half that keeps the optimum will be solved next anyway.
            var value = parts.Tallies.All[step.Tally].ValueAt(relaxed.Values);
            var halves = (
                value <= step.At + 1e-6 ? step.Lower(node) : Probe(step.Lower(node)),
                value >= step.At + 1 - 1e-6 ? step.Upper(node) : Probe(step.Upper(node))
            );
            if (step.Up > 0)
            {
                shortageCosts[(step.Tally, step.At)] = (
                    halves.Item1.Bound - relaxed.Bound,
                    halves.Item1.Bound >= knowledge.Cutoff
                );
            }

            return halves;
        }

        var rated = splits.ConvertAll(split => (Split: split, Gains: knowledge.Pseudocosts.Expect(split, Fresh)));
        var known = rated
            .Where(one => one.Gains is not null)
            .OrderByDescending(one => Score(one.Gains!.Value.Down, one.Gains.Value.Up))
            .Take(Math.Max(1, KnownTrialsAtRoot - node.Forks));
        var untried = rated
            .Where(one => one.Gains is null)
            .OrderByDescending(one => Promise(one.Split))
            .Take(MostNewTrials);
        (double Score, TreeNode Lower, TreeNode Upper) best = (-1, node, node);
        foreach (var (split, _) in untried.Concat(known))
        {
            var lower = Probe(split.Lower(node));
            var upper = Probe(split.Upper(node));
            Fresh.Observe(split, Gain(lower), Gain(upper));
            if (Math.Max(lower.Bound, upper.Bound) >= knowledge.Cutoff)
            {
                return (lower, upper);
            }

            best = Score(Gain(lower), Gain(upper)) is var score && score > best.Score ? (score, lower, upper) : best;
        }

        return (best.Lower, best.Upper);

        TreeNode Probe(TreeNode half) => half.AtLeast(master.Probe(half, knowledge.Cutoff));

        // Penalties make some gains huge, which says nothing beyond "enough".
        double Gain(TreeNode half) =>
            Math.Clamp(half.Bound - relaxed.Bound, 0, Math.Max(knowledge.Tolerance, 0.01 * Math.Abs(relaxed.Bound)));
    }

    /// <summary>Splits that move an end of a count's range one station towards its value, so that a binding limit loosens.</summary>
    private IEnumerable<Split> AmbiguitySplits(Relaxation relaxed)
    {
        foreach (var (k, (rising, falling)) in knowledge.Limits.Stakes(relaxed))
        {
            var value = parts.Tallies.All[k].ValueAt(relaxed.Values);
            var lower = relaxed.Box.Lower[k];
            var upper = relaxed.Box.Upper[k];
            if (rising > 0 && value > lower + 1e-6)
            {
                yield return new Split(
                    k,
                    HighestHopelessCount(k, lower, value, knowledge.Cutoff - relaxed.Bound),
                    0,
                    rising * (value - lower),
                    ForAmbiguity: true
                );
            }

            if (falling > 0 && value < upper - 1e-6)
            {
                yield return new Split(k, Math.Floor(value + 1e-6), falling * (upper - value), 0, ForAmbiguity: true);
            }
        }
    }

    /// <summary>The most stations below the optimum's count that have proved too dear elsewhere; failing that, the least allowed.</summary>
    private double HighestHopelessCount(int tally, double least, double value, double room)
    {
        var at = Math.Ceiling(value - 1e-6) - 1;
        while (
            at > least
            && !(
                shortageCosts.TryGetValue((tally, at), out var seen)
                && (seen.Cost >= room || (seen.WasCutOff && seen.Cost >= room / 4))
            )
        )
        {
            at--;
        }

        return at;
    }

    /// <summary>How much dearer the worst cases are at the optimum's own schedule than for the box as a whole.</summary>
    private double Shortfall(Relaxation relaxed) =>
        relaxed
            .Periods.Select(
                (period, p) =>
                    !parts.Problem.Sets[p].Moves
                        ? 0
                        : parts.Problem.Weight(p)
                            * Math.Max(
                                0,
                                (
                                    master.Periods[p].At(relaxed.Values, period.Costs)?.ExpectedCost
                                    ?? double.PositiveInfinity
                                ) - period.Worst!.ExpectedCost
                            )
            )
            .Sum();

    /// <summary>A first guess at a split's worth: the rent that the relaxation saves by it.</summary>
    private double Promise(Split split) => parts.Tallies.All[split.Tally].Price * split.Up * Math.Sqrt(split.Down);

    private double Score(double down, double up) => (down + knowledge.Tolerance / 20) * (up + knowledge.Tolerance / 20);
}
