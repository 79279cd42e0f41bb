using System.Diagnostics;

namespace FcsPlanning.Benders;

/// <summary>Runs the search: a first plan, cuts and windows at the root, then rounds of branching on all threads.</summary>
internal sealed partial class BendersSearch : IDisposable
{
    private const int NodesPerDeal = 16;
    private const int MostPricings = 30;
    private const int RoundsPerLog = 20;

    private static readonly TimeSpan ArchivePause = TimeSpan.FromSeconds(1);

    private readonly SolveContext context;
    private readonly Decomposition parts;
    private readonly Knowledge knowledge;
    private readonly TreeArchive archive;
    private readonly Crew crew;
    private readonly Frontier frontier = new();
    private long archivedAt;
    private long nodes;

    public BendersSearch(SolveContext context)
    {
        this.context = context;
        (parts, var cuts) = Survey.Decompose(context);
        knowledge = new Knowledge(parts, new SetLimits(parts), context.RelativeGap);
        knowledge.Add(cuts);
        knowledge.Keep(Window.RushHours(parts.Problem));
        archive = new TreeArchive(parts, knowledge);
        crew = new Crew(context, parts, knowledge);
    }

    private double Unit => context.Problem.MoneyUnit;

    private IEnumerable<TreeNode> Plunges => crew.Members.Select(member => member.Current).OfType<TreeNode>();

    /// <param name="isBestPlanRough">Whether the best plan was made with little regard for the feeder, so that the root's own is likely better.</param>
    /// <param name="stall">Ends a search that has no time limit.</param>
    public void Run(bool isBestPlanRough, StallDetector stall)
    {
        var stored = context.Board.State.Tree;
        var resumed = stored is null ? null : archive.Restore(stored);
        var opening = new Opening(context, parts, knowledge, crew);
        var given = context.Board.Best;
        if ((given is null || isBestPlanRough) && opening.RoundUp(Raise) is { } rounded)
        {
            Price(rounded);
        }

        if (given is not null && !(knowledge.Best * Unit < given.TotalCost))
        {
            Price(given.Plan);
        }

        if (resumed is null)
        {
            opening.TightenRoot(Raise);
        }

        (resumed ?? [TreeNode.Root.AtLeast(knowledge.Bound)]).ForEach(frontier.Add);
        frontier.Close((resumed is null ? null : stored!.Closed) ?? double.PositiveInfinity);
        if (knowledge.IsFar)
        {
            crew.Members[0].Dives.AddHasty(TreeNode.Root);
        }

        if (context.Settings.StartPlan is { } start)
        {
            crew.Members[^1].Dives.Add(parts.Tallies.FixingSchedule(PlanPoint.Loosely(parts.Problem, start)));
        }

        for (Report(); !context.GapIsClosed && frontier.Count + Plunges.Count() > 0; Report())
        {
            if (
                context.Settings.TimeLimit is null
                && stall.HasStalled(knowledge.Round, knowledge.Best - knowledge.Bound)
            )
            {
                return;
            }

            Branch();
        }

        if (context.BestPlan is not null && !context.GapIsClosed)
        {
            LogStall(context.Logger);
        }
    }

    public void Dispose() => crew.Dispose();

    private void Branch()
    {
        var hands = frontier.Deal(crew.Members.Length, NodesPerDeal, first: knowledge.Round);
        var reports = crew.WithEach((member, k) => member.Explore(hands[k]));
        knowledge.Round++;
        foreach (var (member, report) in crew.Members.Zip(reports))
        {
            nodes += report.Nodes;
            frontier.Close(report.Closed);
            report.Open.ForEach(frontier.Add);

            member.Share();
        }

        knowledge.DropIdleWindows();
        foreach (
            var (node, plan) in reports
                .SelectMany(report => report.Candidates)
                .OrderBy(candidate => candidate.Node?.Bound)
        )
        {
            var priced = node?.Bound >= knowledge.Cutoff ? null : Price(plan);
            if (node is not null)
            {
                Settle(node, priced);
            }
        }
    }

    private void Report()
    {
        Raise(Plunges.Select(node => node.Bound).Append(frontier.Bound).Min());
        if (knowledge.Round % RoundsPerLog == 0)
        {
            LogRound(
                context.Logger,
                knowledge.Round,
                nodes,
                frontier.Count,
                knowledge.Cuts.Count,
                knowledge.Windows.Count
            );
        }

        if (context.Settings.Checkpoint is not null && Stopwatch.GetElapsedTime(archivedAt) >= ArchivePause)
        {
            context.Board.Publish(archive.Store(frontier.Nodes.Concat(Plunges), frontier.Closed));
            archivedAt = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Closes a leaf whose plan has been priced, or reopens it if the master had misjudged it.</summary>
    private void Settle(TreeNode node, PricedPlan? priced)
    {
        if (node.Bound >= knowledge.Cutoff || node.Pricings >= MostPricings)
        {
            frontier.Close(node.Bound);
        }
        else if (priced is not null)
        {
            frontier.Add(node with { Pricings = node.Pricings + 1 });
        }
        else if (
            parts.Tallies.BoxOf(node.Restrictions) is { } box
            && Array.FindIndex(parts.Problem.FirstStage.Schedule, x => box.Lower[x.Index] < box.Upper[x.Index])
                is >= 0
                    and var free
        )
        {
            // Its ambiguity set is empty by less than a cut can tell, so corner the schedule and drop it.
            frontier.Add(node.Within(free, 0, 0));
            frontier.Add(node.Within(free, 1, 1));
        }
    }

    private PricedPlan? Price(Plan plan)
    {
        var priced = context.Price(plan, withCuts: true);
        if (priced?.TotalCost / Unit < knowledge.Best)
        {
            knowledge.Best = priced!.TotalCost / Unit;
            knowledge.BestPoint = priced.Point;
            knowledge.RoundOfBest = knowledge.Round;
        }

        foreach (var cut in priced is null ? [] : parts.Separator.CutsOf(priced, knowledge.Tolerance))
        {
            knowledge.Add(cut, excess: cut.Form.ValueAt(priced!.Point));
        }

        return priced;
    }

    private void Raise(double bound)
    {
        knowledge.Bound = bound;
        context.RaiseLowerBound(bound * Unit);
    }

    [LoggerMessage(LogLevel.Debug, "Round {Round}: {Nodes} nodes solved, {Open} open, {Cuts} cuts, {Windows} windows")]
    private static partial void LogRound(ILogger logger, int round, long nodes, int open, int cuts, int windows);

    [LoggerMessage(
        LogLevel.Warning,
        "The search ended short of the gap: the solver's tolerances hide what is left. Ask for a larger gap."
    )]
    private static partial void LogStall(ILogger logger);
}
