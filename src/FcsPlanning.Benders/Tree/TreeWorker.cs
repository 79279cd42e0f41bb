namespace FcsPlanning.Benders;

/// <summary>One thread's share of the tree: it takes the best node and plunges from it while the bound stays good, and dives for plans now and then.</summary>
internal sealed class TreeWorker : IDisposable
{
    /// <summary>About half a second: long enough that threads seldom wait for each other, and short enough to share cuts soon.</summary>
    public const double EffortPerRound = 200;

    // In a row at one node. A fractional one is better branched on after a few, and past the other limit only rounding is left.
    private const int MostFractionalRounds = 3;
    private const int MostSeparationRounds = 200;

    // Of the dives' budget, what a node with unsettled ambiguity sets may not touch.
    private const double ReserveForSettledNodes = 4 * EffortPerRound;

    private readonly Decomposition decomposition;
    private readonly SharedState shared;
    private readonly NodeSeparation separation;
    private readonly Brancher brancher;

    private RoundReport report = new();

    public TreeWorker(
        Decomposition decomposition,
        SharedState shared,
        SubproblemSolver solver,
        int number,
        CancellationToken cancellationToken
    )
    {
        this.decomposition = decomposition;
        this.shared = shared;
        Master = new MasterProblem(decomposition, shared, solver.Solver, cancellationToken);
        separation = new NodeSeparation(decomposition, shared, Master, solver, cancellationToken);
        brancher = new Brancher(decomposition, shared, Master);

        // One thread looks for a plan at once, while the others start on the bound.
        var heuristic = new DivingHeuristic(decomposition, shared, Master, separation);
        Dives = new DiveQueue(
            shared,
            heuristic,
            firstBudget: number == 0 ? 0 : -2 * EffortPerRound,
            polishes: number == 0
        );
    }

    public MasterProblem Master { get; }

    public DiveQueue Dives { get; }

    /// <summary>Where the plunge stands; null between plunges.</summary>
    public TreeNode? Plunge { get; private set; }

    private double EffortSpent => Master.EffortSpent + separation.EffortSpent;

    /// <summary>Where dives find no plan, as under a tight budget, only backtracking does. Until then no bound can prune.</summary>
    private bool IsDepthFirst => shared.Incumbent is null;

    private bool HasSeparationBudget => separation.EffortSpent < separation.Share * EffortSpent;

    /// <summary>Works until the round's effort is spent, or there is a plan to price.</summary>
    public RoundReport RunRound(IEnumerable<TreeNode> nodes)
    {
        Master.FollowWindows();
        report = new RoundReport();
        report.Open.AddRange(nodes);
        Dives.BeginRound(EffortPerRound);
        var end = EffortSpent + EffortPerRound;
        while (EffortSpent < end && report.Candidates.Count == 0)
        {
            if (Dives.IsBusy)
            {
                StepDive();
            }
            else if ((Plunge ?? TakeNext()) is { } node)
            {
                Plunge = Process(node, startsPlunge: Plunge is null);
            }
            else
            {
                break;
            }
        }

        // Another thread can carry on with the plunge while this one dives.
        if (Dives.IsBusy && Plunge is not null)
        {
            SetAside(Plunge);
            Plunge = null;
        }

        return report;
    }

    /// <summary>Passes on what this thread has learnt. Only between rounds.</summary>
    public void Share()
    {
        shared.AddCuts(Master.UnsharedCuts);
        shared.Pseudocosts.Absorb(brancher.Unshared);

        shared.Learn(separation.Unshared);
        shared.Windows.NoteUseOf(Master.UsefulWindows, shared.Round);
        shared.TriedSitings.UnionWith(Dives.Chargers.Unshared);
        Dives.Chargers.Unshared.Clear();
        Master.UnsharedCuts.Clear();
        separation.Unshared.Clear();
        Master.UsefulWindows.Clear();
    }

    public void Dispose() => Master.Dispose();

    private TreeNode? TakeNext() => IsDepthFirst ? report.TakeLatest() : report.TakeBest();

    private void StepDive()
    {
        var before = EffortSpent;
        if (Dives.Step() is { } whole)
        {
            report.Candidates.Add(new Candidate(whole.ToPlan(), whole.Bound, Leaf: null, shared.Round));
        }

        Dives.Spend(EffortSpent - before);
    }

    /// <summary>Solves a node and gives the one to process next, if the plunge goes on.</summary>
    private TreeNode? Process(TreeNode node, bool startsPlunge)
    {
        report.NodesSolved++;
        var (bound, relaxation) = node.Bound >= shared.Cutoff ? (node.Bound, null) : Master.Solve(node, shared.Cutoff);
        node = node.AtLeast(bound);
        if (relaxation is null)
        {
            PruneOrSplit(node);
            return null;
        }

        node = node with { Start = relaxation.Start };
        var candidates = brancher.Candidates(relaxation);
        var isLeaf = candidates.Count == 0;
        var siting = SettledSiting(relaxation, candidates);
        var isCutOff =
            ShouldSeparate(node, relaxation, isLeaf, siting)
            && separation.CutsOff(relaxation, thoroughly: isLeaf, separation.GainWorthResolving(relaxation, isLeaf));
        if (isCutOff && node.SeparationRounds < MostSeparationRounds)
        {
            return PlungeOn(node with { SeparationRounds = node.SeparationRounds + 1 });
        }

        if (isLeaf)
        {
            report.Candidates.Add(new Candidate(relaxation.ToPlan(), node.Bound, node, shared.Round));
            return null;
        }

        if (siting is not null && siting != node.LastSeparatedSiting)
        {
            Dives.OfferSiting(relaxation, overdraft: 2 * EffortPerRound);
            return node with { LastSeparatedSiting = siting };
        }

        return Branch(node, relaxation, candidates, startsPlunge);
    }

    /// <summary>A node that is still below the cutoff is one whose LP the solver failed on. Its halves are other LPs.</summary>
    private void PruneOrSplit(TreeNode node)
    {
        if (node.Bound < shared.Cutoff && decomposition.Variables.FirstFreeStation(node) is { } station)
        {
            SetAside(node.Fixing(station, 0));
            SetAside(node.Fixing(station, 1));
            return;
        }

        // The search's bound never passes that of a pruned node, so nothing false follows.
        report.Prune(node);
    }

    /// <summary>The stations and upgrades, if they are whole and the ambiguity sets need no branching first.</summary>
    private string? SettledSiting(Relaxation relaxation, List<BranchingCandidate> candidates)
    {
        var areSetsSettled = relaxation.HasWorstCases && !candidates.Exists(candidate => candidate.ForAmbiguity);
        return areSetsSettled ? decomposition.Variables.SitingOf(relaxation.Values) : null;
    }

    private bool ShouldSeparate(TreeNode node, Relaxation relaxation, bool isLeaf, string? siting)
    {
        // Without a distribution, no subproblem has any weight.
        if (!relaxation.HasWorstCases)
        {
            return false;
        }

        // A leaf may become the incumbent, so its cost must be right.
        if (isLeaf)
        {
            return true;
        }

        if (siting is not null)
        {
            return siting != node.LastSeparatedSiting;
        }

        return node.SeparationRounds < MostFractionalRounds && HasSeparationBudget;
    }

    private TreeNode? Branch(
        TreeNode node,
        Relaxation relaxation,
        List<BranchingCandidate> candidates,
        bool startsPlunge
    )
    {
        // Major decisions, such as lines, are settled first, best node first.
        var isMajor = candidates.Exists(candidate => brancher.IsMajor(candidate, relaxation));
        var areSetsSettled = candidates is not [{ ForAmbiguity: true }];
        if ((startsPlunge || areSetsSettled) && NodeSelection.IsWorthADive(node, shared))
        {
            // A dive does not see what its stations do to the sets, so a node that has settled them is by far the better start.
            Dives.OfferNode(node, hasMajorFractions: isMajor, overdraft: areSetsSettled ? 0 : -ReserveForSettledNodes);
        }

        var (narrowed, prunedBound) = ReducedCostFixing.Apply(decomposition.Variables, node, relaxation, shared.Cutoff);
        report.Prune(node.AtLeast(prunedBound));
        var (down, up) = brancher.Branch(narrowed, relaxation, candidates);
        var (better, worse) = down.Bound < up.Bound - Tolerances.Feasibility ? (down, up) : (up, down);
        var isFork = worse.Bound < shared.Cutoff && !isMajor;
        var forks = node.Forks + (isFork ? 1 : 0);
        SetAside(worse with { Forks = forks });
        if (isMajor && !IsDepthFirst)
        {
            SetAside(better with { Forks = forks });
            return null;
        }

        return PlungeOn(better with { Forks = forks });
    }

    /// <summary>The node itself if it is still near the best bound. Otherwise it is set aside, and the plunge ends.</summary>
    private TreeNode? PlungeOn(TreeNode node)
    {
        if (node.Bound < shared.Cutoff && (IsDepthFirst || NodeSelection.IsWorthAPlunge(node, shared)))
        {
            return node;
        }

        SetAside(node);
        return null;
    }

    private void SetAside(TreeNode node)
    {
        if (node.Bound >= shared.Cutoff)
        {
            report.Prune(node);
        }
        else
        {
            report.Open.Add(node);
        }
    }
}
