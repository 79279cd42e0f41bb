using System.Diagnostics;

namespace FcsPlanning.Benders;

/// <summary>Runs the search: a first plan, cuts and windows at the root, then rounds of branching on all threads.</summary>
internal sealed partial class BranchAndCut : IDisposable
{
    // More than a thread gets through in a round, so that none runs dry.
    private const int NodesPerWorker = 16;

    // A leaf whose plan has been priced so often without closing it differs from its cuts only by rounding.
    private const int MostPricings = 30;

    private const int RoundsPerLog = 20;
    private static readonly TimeSpan ArchivePause = TimeSpan.FromSeconds(1);

    private readonly SolveContext context;
    private readonly Decomposition decomposition;
    private readonly SharedState shared;
    private readonly TreeArchive archive;
    private readonly TreeWorkers workers;
    private readonly PricingQueue candidates;
    private readonly NodeQueue queue = new();
    private long archivedAt;
    private long nodesSolved;

    public BranchAndCut(SolveContext context)
    {
        this.context = context;
        (decomposition, var cuts) = FloorSelection.Decompose(context);
        shared = new SharedState(decomposition, new SetLimits(decomposition), context.RelativeGap);
        shared.AddCuts(cuts);
        shared.Windows.Add(WindowChoice.RushHours(context.Problem), shared.Round);
        archive = new TreeArchive(decomposition, shared);
        candidates = new PricingQueue(decomposition, shared);
        workers = new TreeWorkers(context, decomposition, shared);
    }

    private double MoneyUnit => context.Problem.MoneyUnit;

    /// <summary>The open nodes outside the queue: those at which a plunge has paused, and leaves that wait for their plan's cost.</summary>
    private IEnumerable<TreeNode> HeldNodes => workers.PausedNodes.Concat(candidates.Leaves);

    private IEnumerable<TreeNode> OpenNodes => queue.Nodes.Concat(HeldNodes);

    /// <param name="isIncumbentRough">Whether the best plan was made with little regard for the feeder, so that the root's own is likely better.</param>
    /// <param name="stall">Ends a search that has no time limit.</param>
    public void Run(bool isIncumbentRough, StallDetector stall)
    {
        Start(isIncumbentRough);
        Report();
        while (!context.GapIsClosed && OpenNodes.Any())
        {
            if (!context.HasTimeLimit && stall.HasStalled(shared.Round, shared.IncumbentCost - shared.Bound))
            {
                return;
            }

            RunRound();
            Report();
        }

        if (context.BestPlan is not null && !context.GapIsClosed)
        {
            LogExhausted(context.Logger);
        }
    }

    public void Dispose() => workers.Dispose();

    [LoggerMessage(LogLevel.Debug, "Round {Round}: {Nodes} nodes solved, {Open} open, {Cuts} cuts, {Windows} windows")]
    private static partial void LogRound(ILogger logger, int round, long nodes, int open, int cuts, int windows);

    [LoggerMessage(
        LogLevel.Warning,
        "The search ended short of the gap: the solver's tolerances hide what is left. Ask for a larger gap."
    )]
    private static partial void LogExhausted(ILogger logger);

    private void Start(bool isIncumbentRough)
    {
        var isResumed = context.LoadState<TreeState>() is { } stored && archive.TryRestore(stored, queue);
        var root = new RootNode(context, decomposition, shared, workers);
        FindIncumbent(root, isIncumbentRough);
        if (!isResumed)
        {
            root.RunCutLoop(RaiseBound);
            queue.Add(root.Node.AtLeast(shared.Bound));
        }

        if (shared.IsGapWide)
        {
            workers.All[0].Dives.AddFastDive(root.Node);
        }

        if (context.StartPlan is { } start)
        {
            workers
                .All[^1]
                .Dives.Add(decomposition.Variables.FixingSchedule(context.Problem.FirstStage.AmountsOf(start)));
        }
    }

    /// <summary>A plan that is known already is not priced again. The root's own cuts are of more use than its cuts would be.</summary>
    private void FindIncumbent(RootNode root, bool isIncumbentRough)
    {
        if (context.BestPlan is { } given)
        {
            shared.Incumbent = new Incumbent(
                context.BestCost / MoneyUnit,
                context.Problem.FirstStage.AmountsOf(given),
                shared.Round
            );
        }

        if ((shared.Incumbent is null || isIncumbentRough) && root.RoundUp(RaiseBound) is { } rounded)
        {
            Price(rounded);
        }
    }

    private void RunRound()
    {
        var shares = queue.Deal(workers.All.Length, NodesPerWorker, first: shared.Round);
        var reports = workers.WithEach((worker, k) => worker.RunRound(shares[k]));
        shared.Round++;
        foreach (var (worker, report) in workers.All.Zip(reports))
        {
            nodesSolved += report.NodesSolved;
            queue.Prune(report.PrunedBound);
            report.Open.ForEach(queue.Add);
            candidates.Add(report.Candidates);
            worker.Share();
        }

        workers.GatherPostponedSitings();
        shared.Windows.DropIdle(shared.Round);
        RaiseBoundToOpenNodes();
        PriceCandidates();
    }

    private void PriceCandidates()
    {
        while (!context.GapIsClosed)
        {
            candidates.TakeBeaten().ForEach(leaf => queue.Prune(leaf.Bound));
            if (candidates.TakeDue() is not { } candidate)
            {
                return;
            }

            var priced = Price(candidate.Plan);
            if (candidate.Leaf is { } leaf)
            {
                Settle(leaf, priced);
            }
        }
    }

    private void RaiseBoundToOpenNodes() => RaiseBound(HeldNodes.Select(node => node.Bound).Append(queue.Bound).Min());

    private void Report()
    {
        RaiseBoundToOpenNodes();
        if (shared.Round % RoundsPerLog == 0)
        {
            LogRound(
                context.Logger,
                shared.Round,
                nodesSolved,
                queue.Count,
                shared.CutPool.All.Count,
                shared.Windows.All.Count
            );
        }

        if (context.KeepsState && Stopwatch.GetElapsedTime(archivedAt) >= ArchivePause)
        {
            context.SaveState(archive.Store(OpenNodes, queue.PrunedBound));
            archivedAt = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Prunes a leaf whose plan has been priced, or reopens it if the master had misjudged it.</summary>
    private void Settle(TreeNode leaf, PricedPlan? priced)
    {
        if (leaf.Bound >= shared.Cutoff || leaf.Pricings >= MostPricings)
        {
            queue.Prune(leaf.Bound);
        }
        else if (priced is not null)
        {
            queue.Add(leaf with { Pricings = leaf.Pricings + 1 });
        }
        else if (decomposition.Variables.FirstFreeStation(leaf) is { } station)
        {
            // Its ambiguity set is empty by less than a cut can tell, so branch until the schedule is fixed, and then drop it.
            queue.Add(leaf.Fixing(station, 0));
            queue.Add(leaf.Fixing(station, 1));
        }
    }

    /// <summary>Null if the plan's ambiguity set is empty.</summary>
    private PricedPlan? Price(Plan plan)
    {
        if (context.Price(plan, withCuts: true) is not { } priced)
        {
            return null;
        }

        var point = priced.Point;
        var cost = priced.TotalCost / MoneyUnit;
        if (cost < shared.IncumbentCost)
        {
            shared.Incumbent = new Incumbent(cost, point, shared.Round);
        }

        foreach (var cut in decomposition.Separator.CutsOf(priced, shared.CostTolerance))
        {
            shared.AddCut(cut, excess: cut.Form.ValueAt(point));
        }

        return priced;
    }

    private void RaiseBound(double bound)
    {
        shared.Bound = bound;
        context.RaiseLowerBound(bound * MoneyUnit);
    }
}
