namespace FcsPlanning.Benders;

/// <summary>One thread's share of the tree: it takes the best node and plunges from it while the bound stays good, and dives for plans now and then.</summary>
internal sealed class Explorer : IDisposable
{
    private static readonly double EffortPerRound = Tune.Real("ROUND", 200);
    private static readonly double DiveShare = Tune.Real("DIVE", 0.4);
    private static readonly double CheckShare = Tune.Real("CHECK", 0.15);
    private static readonly double PlungeDepth = Tune.Real("PLUNGE", 0.4);

    private readonly Decomposition parts;
    private readonly Knowledge knowledge;
    private readonly Diver diver;
    private readonly Queue<IEnumerator<Plan?>> dives = [];
    private RoundReport report = new();
    private double divingEffort;
    private double divingAllowance;
    private double raisingEffort;
    private int divesBegun;
    private bool isAtBest;

    public Explorer(Decomposition parts, Knowledge knowledge, OperatingWorker worker, int number, CancellationToken cancellationToken)
    {
        (this.parts, this.knowledge) = (parts, knowledge);
        Master = new MasterProblem(parts, knowledge, worker.Solver, cancellationToken);
        Checker = new Checker(parts, knowledge, Master, (blocks, relaxed) => blocks.Select(block => parts.Separator.Check(worker, block, relaxed, knowledge.Tolerance, cancellationToken)));
        Brancher = new Brancher(parts, knowledge, Master);
        diver = new Diver(parts, knowledge, Master, Checker, seed: number);
        divingEffort = number == 0 ? 0 : 2 * EffortPerRound;
    }

    public MasterProblem Master { get; }

    public Checker Checker { get; }

    public Brancher Brancher { get; }

    /// <summary>Where the plunge stood when the last round ended.</summary>
    public TreeNode? Current { get; set; }

    public double DivingEffort => divingEffort;

    private double EffortSpent => Master.EffortSpent + Checker.EffortSpent;

    public void DiveFrom(TreeNode node) => dives.Enqueue(diver.Dive(node).GetEnumerator());

    public RoundReport Explore(IEnumerable<TreeNode> nodes)
    {
        Master.FollowWindows();
        report = new RoundReport();
        report.Open.AddRange(nodes);

        // The longer no better plan turns up, the likelier it is that the bound is what lags.
        divingAllowance += EffortPerRound * Math.Max(0.06, DiveShare / (1 + (knowledge.Round - knowledge.RoundOfBest) / 25.0));
        for (var end = EffortSpent + EffortPerRound; EffortSpent < end && report.Candidates.Count + report.Suspects.Count == 0;)
        {
            if (dives.Count > 0)
            {
                StepDive();
            }
            else if (Current is not null)
            {
                Current = Visit(Current);
            }
            else if (report.Open.MinBy(node => node.Bound) is { } best)
            {
                report.Open.RemoveAt(report.Open.FindIndex(node => ReferenceEquals(node, best)));
                (Current, isAtBest) = (best, true);
            }
            else
            {
                break;
            }
        }

        // Another thread can carry on with the plunge while this one dives.
        if (dives.Count > 0 && Current is not null)
        {
            Shelve(Current);
            Current = null;
        }

        return report;
    }

    /// <summary>Passes on what this thread has learnt. Only between rounds.</summary>
    public void Share()
    {
        knowledge.Add(Master.FreshCuts);
        knowledge.Pseudocosts.Absorb(Brancher.Fresh);
        knowledge.Learn(Checker.Fresh);
        knowledge.NoteUseOf(Master.UsefulWindows);
        Master.FreshCuts.Clear();
        Checker.Fresh.Clear();
        Master.UsefulWindows.Clear();
    }

    public void Dispose() => Master.Dispose();

    private void BeginDiveIfDue(TreeNode node)
    {
        if (divingEffort <= divingAllowance)
        {
            var steps = divesBegun++ % 2 == 1 && knowledge.BestPoint is { } best && knowledge.IsClose ? diver.Polish(best) : diver.Dive(node);
            dives.Enqueue(steps.GetEnumerator());
        }
    }

    private void StepDive()
    {
        var before = EffortSpent;
        if (!dives.Peek().MoveNext())
        {
            dives.Dequeue().Dispose();
        }
        else if (dives.Peek().Current is { } plan)
        {
            report.Candidates.Add((null, plan));
        }

        divingEffort += EffortSpent - before;
    }

    /// <summary>Solves a node and gives the one to visit next, if the plunge goes on.</summary>
    private TreeNode? Visit(TreeNode node)
    {
        report.Nodes++;
        var (bound, relaxed) = node.Bound >= knowledge.Cutoff ? (node.Bound, null) : Master.Solve(node, knowledge.Cutoff);
        node = node.AtLeast(bound);
        if (relaxed is null)
        {
            report.Close(node);
            return null;
        }

        var splits = Brancher.Candidates(relaxed);
        if (relaxed.HasWorstCases)
        {
            var siting = parts.Tallies.SitingOf(relaxed.Values);
            if (siting is not null && siting != node.CheckedSiting)
            {
                WatchTrustedRows(relaxed);
            }

            var isSited = siting is not null && !splits.Exists(split => split.ForAmbiguity);
            var isDue = splits.Count == 0 || (isSited && siting != node.CheckedSiting) || (!isSited && node.Checks < 3 && Checker.EffortSpent < (Checker.WasLastFaulty ? 3 : 1) * CheckShare * EffortSpent);
            if (isDue && Checker.FindsFault(relaxed, thoroughly: splits.Count == 0) && node.Checks < TreeNode.MostChecks)
            {
                return Onward(node with { Checks = node.Checks + 1 });
            }

            if (isSited && splits.Count > 0 && siting != node.CheckedSiting)
            {
                if (divingEffort <= divingAllowance + 2 * EffortPerRound)
                {
                    dives.Enqueue((divesBegun++ % 2 == 1 && knowledge.IsClose ? diver.Polish(knowledge.BestPoint!) : diver.Size(relaxed)).GetEnumerator());
                }

                return node with { CheckedSiting = siting };
            }
        }

        if (splits.Count == 0)
        {
            report.Candidates.Add((node, PlanReader.Read(parts.Problem, relaxed.Values)));
            return null;
        }

        // A dive that guesses wrong about a line is wasted, so such questions are settled first, best node first.
        var isWeighty = splits.Exists(split => Brancher.IsWeighty(split, relaxed));
        if (isAtBest && !isWeighty && (knowledge.Cutoff - node.Bound > 0.005 * Math.Abs(node.Bound) || node.Bound < (knowledge.Bound + knowledge.Cutoff) / 2))
        {
            BeginDiveIfDue(node);
        }

        isAtBest = false;
        if (!isWeighty && !node.HasRaisedCounts && splits is [{ ForAmbiguity: true }] && relaxed.HasWorstCases && raisingEffort <= 0.1 * EffortSpent)
        {
            var before = EffortSpent;
            node = Brancher.RaiseCounts(node with { HasRaisedCounts = true }, relaxed, Shelve);
            raisingEffort += EffortSpent - before;
            return node;
        }

        var (lower, upper) = Brancher.Branch(FixByReducedCosts(node, relaxed), relaxed, splits);
        var (better, worse) = lower.Bound < upper.Bound - 1e-6 ? (lower, upper) : (upper, lower);
        (better, worse) = worse.Bound < knowledge.Cutoff && !isWeighty ? (better with { Forks = node.Forks + 1 }, worse with { Forks = node.Forks + 1 }) : (better, worse);
        Shelve(worse);
        return Onward(better, mayPlunge: !isWeighty);
    }

    private TreeNode? Onward(TreeNode node, bool mayPlunge = true)
    {
        var least = Math.Min(knowledge.Bound, node.Bound);
        if (mayPlunge && node.Bound < knowledge.Cutoff && node.Bound - least <= PlungeDepth * Math.Min(knowledge.Cutoff - least, 0.003 * Math.Abs(least)))
        {
            return node;
        }

        Shelve(node);
        return null;
    }

    private void Shelve(TreeNode node)
    {
        if (node.Bound >= knowledge.Cutoff)
        {
            report.Close(node);
        }
        else
        {
            report.Open.Add(node);
        }
    }

    private TreeNode FixByReducedCosts(TreeNode node, Relaxation relaxed)
    {
        var box = relaxed.Box;
        foreach (var (k, tally) in parts.Tallies.All.Index().Where(tally => tally.Item.Kind == TallyKind.Siting && box.Lower[tally.Index] < box.Upper[tally.Index]))
        {
            var slope = relaxed.ReducedCosts[tally.Columns[0]];
            if (relaxed.Bound + Math.Abs(slope) is var moved && moved >= knowledge.Cutoff)
            {
                report.Close(node.AtLeast(moved));
                var kept = slope > 0 ? box.Lower[k] : box.Upper[k];
                node = node.Within(k, kept, kept);
            }
        }

        return node;
    }

    /// <summary>Reports the trusted rows that make this schedule's true worst case cheaper than the master believes.</summary>
    private void WatchTrustedRows(Relaxation relaxed)
    {
        foreach (var (p, period) in relaxed.Periods.Index().Where(_ => knowledge.Limits.TrustedRows > 0))
        {
            if (Master.Periods[p].At(relaxed.Point, period.Costs) is { } truth && parts.Problem.Weight(p) * (period.Worst!.ExpectedCost - truth.ExpectedCost) > knowledge.Tolerance)
            {
                report.Suspects.UnionWith(knowledge.Limits.BindingTrustedRows(p, truth, 1e-9));
            }
        }
    }
}
