namespace FcsPlanning.Benders;

/// <summary>One thread's share of the tree: it takes the best node, and plunges from it while the bound stays good.</summary>
internal sealed class Explorer : IDisposable
{
    private static readonly double EffortPerRound = Tune.Real("ROUND", 250);
    private static readonly double DiveShare = Tune.Real("DIVE", 0.2);
    private static readonly double PlungeDepth = Tune.Real("PLUNGE", 0.4);
    private static readonly int MostHotBlocks = Tune.Int("HOT", 12);

    private readonly Decomposition parts;
    private readonly Knowledge knowledge;
    private readonly OperatingWorker worker;
    private readonly CancellationToken cancellationToken;
    private RoundReport report = new();
    private double checkingEffort;
    private double divingEffort;
    private bool isDiving;

    public Explorer(Decomposition parts, Knowledge knowledge, OperatingWorker worker, CancellationToken cancellationToken)
    {
        (this.parts, this.knowledge, this.worker, this.cancellationToken) = (parts, knowledge, worker, cancellationToken);
        Master = new MasterProblem(parts, knowledge, worker.Solver);
        Brancher = new Brancher(parts, knowledge, Master);
    }

    public MasterProblem Master { get; }

    public Brancher Brancher { get; }

    /// <summary>Where the plunge stood when the last round ended.</summary>
    public TreeNode? Current { get; set; }

    public double CheckingEffort => checkingEffort;

    private double EffortSpent => Master.EffortSpent + checkingEffort;

    public RoundReport Explore(IEnumerable<TreeNode> nodes)
    {
        Master.AddNewWindows();
        report = new RoundReport();
        report.Open.AddRange(nodes);
        for (var end = EffortSpent + EffortPerRound; EffortSpent < end && report.Candidates.Count + report.Suspects.Count == 0;)
        {
            if (Current is null)
            {
                if (report.Open.MinBy(node => node.Bound) is not { } best)
                {
                    break;
                }

                report.Open.RemoveAt(report.Open.FindIndex(node => ReferenceEquals(node, best)));
                (Current, isDiving) = (best, divingEffort <= DiveShare * EffortSpent);
            }

            var before = EffortSpent;
            Current = Visit(Current);
            divingEffort += isDiving ? EffortSpent - before : 0;
        }

        return report;
    }

    public void Dispose() => Master.Dispose();

    /// <summary>Solves a node and gives the one to visit next, if the plunge goes on.</summary>
    private TreeNode? Visit(TreeNode node)
    {
        report.Nodes++;
        var box = parts.Tallies.BoxOf(node.Restrictions);
        var (bound, relaxed) = box is null ? (double.PositiveInfinity, null) : node.Bound >= knowledge.Cutoff ? (node.Bound, null) : Master.Solve(box, knowledge.Cutoff, cancellationToken);
        node = node.AtLeast(bound);
        if (box is null || relaxed is null)
        {
            report.Close(node);
            return null;
        }

        var splits = Brancher.Candidates(box, relaxed);
        if (SitingOf(relaxed) is { } siting && relaxed.Periods.All(period => period.Worst is not null) && (siting != node.CheckedSiting || splits.Count == 0))
        {
            WatchTrustedRows(relaxed);
            if (Check(HotBlocks(relaxed), relaxed) || (splits.Count == 0 && Check(Blocks.ThatCount(parts.Problem, relaxed).Except(HotBlocks(relaxed)), relaxed)))
            {
                return Onward(node);
            }

            node = node with { CheckedSiting = siting };
        }

        if (splits.Count == 0)
        {
            report.Candidates.Add((node, PlanReader.Read(parts.Problem, relaxed.Values)));
            return null;
        }

        var (lower, upper) = Brancher.Branch(FixByReducedCosts(node, box, relaxed), relaxed, splits, cancellationToken);
        var (better, worse) = lower.Bound < upper.Bound - 1e-6 ? (lower, upper) : (upper, lower);
        Shelve(worse);
        return Onward(better);
    }

    private TreeNode? Onward(TreeNode node)
    {
        var least = Math.Min(knowledge.Bound, node.Bound);
        if (node.Bound < knowledge.Cutoff && (isDiving || node.IsHint || !(node.Bound - least > PlungeDepth * (knowledge.Cutoff - least))))
        {
            return node;
        }

        Shelve(node);
        return null;
    }

    private void Shelve(TreeNode node)
    {
        if (node.Bound >= knowledge.Cutoff || node.IsHint)
        {
            report.Close(node);
        }
        else
        {
            report.Open.Add(node);
        }
    }

    private TreeNode FixByReducedCosts(TreeNode node, Box box, Relaxation relaxed)
    {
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

    /// <summary>The stations and upgrades as a key, or null while some are fractions.</summary>
    private string? SitingOf(Relaxation relaxed)
    {
        var values = parts.Tallies.All.Where(tally => tally.Kind == TallyKind.Siting).Select(tally => tally.ValueAt(relaxed.Values)).ToList();
        return values.TrueForAll(Relaxation.IsWhole) ? string.Concat(values.Select(value => (char)(long)Math.Round(value))) : null;
    }

    private IEnumerable<BlockId> HotBlocks(Relaxation relaxed) => Blocks.ThatCount(parts.Problem, relaxed)
        .Select(block => (Block: block, Heat: Blocks.WeightOf(parts.Problem, block, relaxed) * knowledge.Heat.GetValueOrDefault(block)))
        .Where(block => block.Heat > knowledge.Tolerance / 50).OrderByDescending(block => block.Heat).Take(MostHotBlocks).Select(block => block.Block).OrderBy(block => (block.Period, block.Day));

    /// <summary>Solves operating LPs at the master's point. True if it was wrong enough to be solved again.</summary>
    private bool Check(IEnumerable<BlockId> blocks, Relaxation relaxed)
    {
        var findings = blocks.Select(block => parts.Separator.Check(worker, block, relaxed, knowledge.Tolerance, cancellationToken)).ToList();
        report.Findings.AddRange(findings);
        Master.FreshCuts.AddRange(findings.Select(finding => finding.Cut).OfType<Cut>());
        checkingEffort += findings.Select(finding => finding.Effort).Sum();
        return Blocks.Missed(parts.Problem, findings, relaxed, Master) > Math.Max(2 * knowledge.Tolerance, 0.1 * Math.Min(knowledge.Cutoff - relaxed.Bound, 0.002 * Math.Abs(relaxed.Bound)));
    }

    /// <summary>Reports the trusted rows that make this schedule's true worst case cheaper than the master believes.</summary>
    private void WatchTrustedRows(Relaxation relaxed)
    {
        foreach (var (p, period) in relaxed.Periods.Index().Where(_ => knowledge.Limits.TrustedRows > 0))
        {
            if (Master.Periods[p].At(relaxed.Point, period.Costs) is { } truth && parts.Problem.Weight(p) * (period.Worst!.ExpectedCost - truth.ExpectedCost) > knowledge.Tolerance)
            {
                report.Suspects.UnionWith(truth.Duals.Index().Where(row => row.Item > 1e-9 && knowledge.Limits.IsTrusted(p, row.Index)).Select(row => (p, row.Index)));
            }
        }
    }
}
