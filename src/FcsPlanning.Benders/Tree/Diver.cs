namespace FcsPlanning.Benders;

/// <summary>
/// Looks for good plans by fixing one number after another, always the cheaper way, without turning back. Its methods yield after
/// each step, so that a dive can pause at the end of a round; what they yield is a plan or nothing.
/// </summary>
internal sealed class Diver(Decomposition parts, Knowledge knowledge, MasterProblem master, Checker checker, int seed)
{
    private const int MostRepairs = 16;
    private const int HastyRepairs = 8;
    private const int Passes = 4;

    private readonly Random random = new(seed);
    private readonly HashSet<string> sized = [];

    private double Ceiling => double.IsFinite(knowledge.Best) ? knowledge.Best - knowledge.Tolerance : knowledge.Best;

    /// <summary>Fixes stations and upgrades, then sizes them.</summary>
    public IEnumerable<Plan?> Dive(TreeNode node)
    {
        for (var repairs = 0; Solve(node) is { } relaxed; )
        {
            yield return null;
            if (Rounding.Fractions(parts.Tallies, TallyKind.Siting, relaxed.Values) is { Count: > 0 } fractions)
            {
                node = CheaperWay(node, fractions, relaxed);
            }
            else if (repairs++ >= MostRepairs || !checker.FindsFault(relaxed, thoroughly: false))
            {
                foreach (var step in Size(relaxed))
                {
                    yield return step;
                }

                yield break;
            }
        }
    }

    /// <summary>A dive in long strides, for when the best plan is far from the bound. It gives a plan even if the master still misjudges it.</summary>
    public IEnumerable<Plan?> Plummet(TreeNode node)
    {
        node = node with { SetsOf = parts.Tallies.BoxOf(node.Restrictions) };
        for (var repairs = 0; Solve(node) is { } relaxed; )
        {
            yield return null;
            var fractions = Rounding.Fractions(parts.Tallies, TallyKind.Siting, relaxed.Values);
            if (
                fractions.FindAll(fraction => fraction.Tally >= parts.Problem.FirstStage.Schedule.Length) is
                { Count: > 0 } upgrades
            )
            {
                node = CheaperWay(node, upgrades, relaxed);
            }
            else if (fractions.Count > 0)
            {
                node = Rounding.RaiseSome(node, fractions, share: 0.15);
            }
            else if (repairs++ >= HastyRepairs || !checker.FindsFault(relaxed, thoroughly: true))
            {
                yield return Solve(Rounding.RaiseAll(node, parts.Tallies, relaxed.Values)) is { } whole
                    ? PlanReader.Read(parts.Problem, whole.Values)
                    : null;
                yield break;
            }
        }
    }

    /// <summary>Whole chargers for the siting of a relaxation, unless this diver has tried that siting already.</summary>
    public IEnumerable<Plan?> Size(Relaxation relaxed) =>
        sized.Add(parts.Tallies.SitingOf(relaxed.Values)!)
            ? Resize(parts.Tallies.Fixing(TallyKind.Siting, relaxed.Values), relaxed.Values, isPolishing: false)
            : [];

    /// <summary>Tries other charger counts for the best plan, one period at a time.</summary>
    public IEnumerable<Plan?> Polish(double[] point) =>
        Resize(parts.Tallies.Fixing(TallyKind.Siting, point), point, isPolishing: true);

    private IEnumerable<Plan?> Resize(TreeNode sited, double[] siting, bool isPolishing)
    {
        var periods = Enumerable.Range(0, parts.Problem.Periods).ToList();

        // Periods hardly depend on each other, so one with the best plan's stations can take over its chargers.
        var counts = periods.ConvertAll(p =>
            knowledge.BestPoint is { } best
            && (isPolishing || (knowledge.IsClose && parts.Tallies.HaveSameStations(p, best, siting)))
                ? CountsIn(p, best)
                : []
        );
        var cost = isPolishing ? knowledge.Best : double.PositiveInfinity;
        var isFirst = !isPolishing && counts.Exists(period => period.Count == 0);
        for (
            var (pass, passesLeft) = (0, isPolishing ? Passes : 1);
            passesLeft > 0 && pass < MostRepairs && Solve(sited) is { } loose;
            pass++, passesLeft--
        )
        {
            // Rounding is dear, so the cuts settle first, with chargers still in fractions.
            if (!isPolishing && pass < MostRepairs / 2 && checker.FindsFault(loose, thoroughly: !knowledge.IsClose))
            {
                yield return null;
                passesLeft++;
                continue;
            }

            foreach (var p in periods.FindAll(p => !isFirst || counts[p].Count == 0))
            {
                var node = Fix(sited, counts.Where((_, other) => other != p));
                Relaxation? relaxed;
                while (
                    (relaxed = Solve(node, cost - knowledge.Tolerance / 10)) is not null
                    && NextFraction(p, relaxed, inOrder: counts[p].Count == 0) is { } k
                )
                {
                    var below = Math.Floor(parts.Tallies.All[k].ValueAt(relaxed.Values));
                    node = Cheaper(node.Within(k, below, below), node.Within(k, below + 1, below + 1), relaxed.Bound);
                    yield return null;
                }

                counts[p] = relaxed is null ? counts[p] : CountsIn(p, relaxed.Values);
                cost = relaxed is not null && counts.TrueForAll(period => period.Count > 0) ? relaxed.Bound : cost;
            }

            isFirst = false;
            if (
                cost < Ceiling
                && Solve(Fix(sited, counts)) is { } whole
                && parts.Tallies.All.All(tally => Relaxation.IsWhole(tally.ValueAt(whole.Values)))
            )
            {
                var isFaulty = checker.FindsFault(whole, thoroughly: true);
                yield return isFaulty ? null : PlanReader.Read(parts.Problem, whole.Values);

                // New cuts may have shown the counts to be dearer, which earns another try.
                var revised = master.Solve(Fix(sited, counts), double.PositiveInfinity).Bound;
                passesLeft =
                    isFaulty || revised - cost > (knowledge.Best - knowledge.Bound) / 4
                        ? Math.Max(passesLeft, 2)
                        : passesLeft;
                cost = revised;
            }
        }
    }

    private Dictionary<int, double> CountsIn(int period, double[] values) =>
        ChargersIn(period).ToDictionary(k => k, k => Math.Round(parts.Tallies.All[k].ValueAt(values)));

    private static TreeNode Fix(TreeNode node, IEnumerable<Dictionary<int, double>> counts) =>
        counts
            .SelectMany(period => period)
            .Aggregate(node, (narrowed, count) => narrowed.Within(count.Key, count.Value, count.Value));

    private int[] ChargersIn(int period) => parts.Tallies.ChargersByPeriod[period];

    // Small stations first: the large ones, with more trips to trade, are the best at soaking up what is left over.
    private int? NextFraction(int period, Relaxation relaxed, bool inOrder) =>
        ChargersIn(period)
            .Select(k => (Number: (int?)k, Value: parts.Tallies.All[k].ValueAt(relaxed.Values)))
            .Where(tally => !Relaxation.IsWhole(tally.Value))
            .OrderBy(tally => tally.Value * (inOrder ? 1 : Math.Exp(3 * random.NextDouble())))
            .FirstOrDefault()
            .Number;

    private Relaxation? Solve(TreeNode node, double? cutoff = null) => master.Solve(node, cutoff ?? Ceiling).Relaxed;

    /// <summary>Rounds the dearest of the fractions.</summary>
    private TreeNode CheaperWay(TreeNode node, List<Fraction> fractions, Relaxation relaxed)
    {
        var (k, value) = fractions.MaxBy(fraction =>
            parts.Tallies.All[fraction.Tally].Price * Math.Sqrt(fraction.Value % 1)
        );
        return Cheaper(
            node.Within(k, Math.Ceiling(value), double.PositiveInfinity),
            node.Within(k, double.NegativeInfinity, Math.Floor(value)),
            relaxed.Bound
        );
    }

    private TreeNode Cheaper(TreeNode first, TreeNode second, double bound)
    {
        var cost = master.Probe(first, Ceiling);
        return cost <= bound + knowledge.Tolerance / 100 || master.Probe(second, cost) >= cost ? first : second;
    }
}
