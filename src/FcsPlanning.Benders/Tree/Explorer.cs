namespace FcsPlanning.Benders;

/// <summary>One thread's share of the tree: it takes the best node and plunges from it while the bound stays good, and dives for plans now and then.</summary>
internal sealed class Explorer : IDisposable
{
    private const double EffortPerRound = 200;

    // Shares of the effort, for checking fractional optima and for raising counts.
    private const double CheckShare = 0.15;
    private const double RaiseShare = 0.1;

    // A plunge ends once it has gone this share of the way from the best bound to the cutoff.
    private const double PlungeDepth = 0.4;

    private readonly Decomposition parts;
    private readonly Knowledge knowledge;
    private readonly Checker checker;
    private readonly Brancher brancher;
    private RoundReport report = new();
    private double raisingEffort;

    public Explorer(
        Decomposition parts,
        Knowledge knowledge,
        OperatingWorker worker,
        int number,
        CancellationToken cancellationToken
    )
    {
        this.parts = parts;
        this.knowledge = knowledge;
        Master = new MasterProblem(parts, knowledge, worker.Solver, cancellationToken);
        checker = new Checker(parts, knowledge, Master, (block, relaxed) =>
            parts.Separator.Check(worker, block, relaxed, knowledge.Tolerance, cancellationToken)
        );
        brancher = new Brancher(parts, knowledge, Master);

        // One thread looks for a plan at once, while the others start on the bound.
        Dives = new DiveQueue(
            knowledge,
            new Diver(parts, knowledge, Master, checker, seed: number),
            headStart: number == 0 ? 0 : -2 * EffortPerRound
        );
    }

    public MasterProblem Master { get; }

    public DiveQueue Dives { get; }

    /// <summary>Where the plunge stood when the last round ended.</summary>
    public TreeNode? Current { get; set; }

    private double EffortSpent => Master.EffortSpent + checker.EffortSpent;

    public RoundReport Explore(IEnumerable<TreeNode> nodes)
    {
        Master.FollowWindows();
        report = new RoundReport();
        report.Open.AddRange(nodes);
        Dives.Earn(EffortPerRound);
        for (var end = EffortSpent + EffortPerRound; EffortSpent < end && report.Candidates.Count == 0; )
        {
            if (Dives.IsBusy)
            {
                var before = EffortSpent;
                report.Candidates.AddRange(Dives.Step() is { } plan ? [(null, plan)] : []);
                Dives.Spend(EffortSpent - before);
            }
            else if ((Current ?? report.TakeBest()) is { } node)
            {
                Current = Visit(node, startsPlunge: Current is null);
            }
            else
            {
                break;
            }
        }

        // Another thread can carry on with the plunge while this one dives.
        if (Dives.IsBusy && Current is not null)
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
        knowledge.Pseudocosts.Absorb(brancher.Fresh);
        knowledge.Learn(checker.Fresh);
        knowledge.NoteUseOf(Master.UsefulWindows);
        Master.FreshCuts.Clear();
        checker.Fresh.Clear();
        Master.UsefulWindows.Clear();
    }

    public void Dispose() => Master.Dispose();

    /// <summary>Solves a node and gives the one to visit next, if the plunge goes on.</summary>
    private TreeNode? Visit(TreeNode node, bool startsPlunge)
    {
        report.Nodes++;
        var (bound, relaxed) =
            node.Bound >= knowledge.Cutoff ? (node.Bound, null) : Master.Solve(node, knowledge.Cutoff);
        node = node.AtLeast(bound);
        if (relaxed is null)
        {
            report.Close(node);
            return null;
        }

        var splits = brancher.Candidates(relaxed);
        var siting = relaxed.HasWorstCases ? parts.Tallies.SitingOf(relaxed.Values) : null;
        var isNewSiting = siting is not null && siting != node.CheckedSiting;
        var isSited = siting is not null && !splits.Exists(split => split.ForAmbiguity);

        var isDue =
            splits.Count == 0
            || (
                isSited
                    ? isNewSiting
                    : node.Checks < 3
                        && checker.EffortSpent < (checker.WasLastFaulty ? 3 : 1) * CheckShare * EffortSpent
            );
        if (
            relaxed.HasWorstCases
            && isDue
            && checker.FindsFault(relaxed, thoroughly: splits.Count == 0)
            && node.Checks < TreeNode.MostChecks
        )
        {
            return Onward(node with { Checks = node.Checks + 1 });
        }

        if (splits.Count == 0)
        {
            report.Candidates.Add((node, PlanReader.Read(parts.Problem, relaxed.Values)));
            return null;
        }

        if (isSited && isNewSiting)
        {
            Dives.OfferSiting(relaxed, overdraft: 2 * EffortPerRound);
            return node with { CheckedSiting = siting };
        }

        return Branch(node, relaxed, splits, startsPlunge);
    }

    private TreeNode? Branch(TreeNode node, Relaxation relaxed, List<Split> splits, bool startsPlunge)
    {
        // Weighty questions, such as lines, are settled first, best node first.
        var isWeighty = splits.Exists(split => brancher.IsWeighty(split, relaxed));
        if (
            startsPlunge
            && (
                knowledge.Cutoff - node.Bound > 0.005 * Math.Abs(node.Bound)
                || node.Bound < (knowledge.Bound + knowledge.Cutoff) / 2
            )
        )
        {
            Dives.OfferNode(node, isUnsettled: isWeighty);
        }

        if (
            !node.HasRaisedCounts
            && splits is [{ ForAmbiguity: true }]
            && relaxed.HasWorstCases
            && raisingEffort <= RaiseShare * EffortSpent
        )
        {
            var before = EffortSpent;
            node = brancher.RaiseCounts(node with { HasRaisedCounts = true }, relaxed, Shelve);
            raisingEffort += EffortSpent - before;
            return node;
        }

        var (lower, upper) = brancher.Branch(FixByReducedCosts(node, relaxed), relaxed, splits);
        var (better, worse) = lower.Bound < upper.Bound - 1e-6 ? (lower, upper) : (upper, lower);
        var forks = node.Forks + (worse.Bound < knowledge.Cutoff && !isWeighty ? 1 : 0);
        Shelve(worse with { Forks = forks });
        return Onward(better with { Forks = forks }, mayPlunge: !isWeighty);
    }

    private TreeNode? Onward(TreeNode node, bool mayPlunge = true)
    {
        var least = Math.Min(knowledge.Bound, node.Bound);
        if (
            mayPlunge
            && node.Bound < knowledge.Cutoff
            && node.Bound - least <= PlungeDepth * Math.Min(knowledge.Cutoff - least, 0.003 * Math.Abs(least))
        )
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
        foreach (
            var (k, tally) in parts
                .Tallies.All.Index()
                .Where(tally => tally.Item.Kind == TallyKind.Siting && box.Lower[tally.Index] < box.Upper[tally.Index])
        )
        {
            var slope = relaxed.ReducedCosts[tally.Columns[0]];
            var kept = slope > 0 ? box.Lower[k] : box.Upper[k];
            if (
                relaxed.Bound + Math.Abs(slope) is var moved
                && moved >= knowledge.Cutoff
                && Math.Abs(tally.ValueAt(relaxed.Values) - kept) < 1e-6
            )
            {
                report.Close(node.AtLeast(moved));
                node = node.Within(k, kept, kept);
            }
        }

        return node;
    }
}
