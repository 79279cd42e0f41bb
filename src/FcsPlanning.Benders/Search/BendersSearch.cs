namespace FcsPlanning.Benders;

/// <summary>Runs the search: a first plan, cuts and windows at the root, then rounds of branching on all threads.</summary>
internal sealed partial class BendersSearch : IDisposable
{
    private const int NodesPerDeal = 16;
    private const int MostPricings = 30;

    private readonly SolveContext context;
    private readonly Decomposition parts;
    private readonly Knowledge knowledge;
    private readonly PriorityQueue<TreeNode, (double Bound, long Order)> open = new();
    private readonly Crew crew;
    private double closed = double.PositiveInfinity;
    private long shelved;
    private long nodes;

    public BendersSearch(SolveContext context, bool assumeNothing)
    {
        (this.context, parts) = (context, new Decomposition(context));
        knowledge = new Knowledge(parts, new SetLimits(parts, assumeNothing), context.RelativeGap);
        knowledge.Keep(Window.RushHours(parts.Problem));
        crew = new Crew(context, parts, knowledge);
    }

    private double Unit => context.Problem.MoneyUnit;

    public void Run()
    {
        StateAssumption(withdrawBound: false);
        var opening = new Opening(context, parts, knowledge, crew);
        if ((context.BestPlan ?? opening.RoundUp()) is { } first)
        {
            Price(first);
        }

        opening.TightenRoot(bound => Raise(Math.Max(knowledge.Bound, bound)));
        Shelve(TreeNode.Root.AtLeast(knowledge.Bound));
        if (context.Settings.StartPlan is { } start)
        {
            crew.Members[^1].DiveFrom(HintFrom(start));
        }

        while (!context.GapIsClosed && (open.Count > 0 || crew.Members.Any(member => member.Current is not null)))
        {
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
        var hands = Array.ConvertAll(crew.Members, _ => new List<TreeNode>());
        for (var k = 0; k < NodesPerDeal * hands.Length && open.TryDequeue(out var node, out _); k++)
        {
            hands[(k + knowledge.Round) % hands.Length].Add(node);
        }

        var reports = crew.WithEach((member, k) => member.Explore(hands[k]));
        knowledge.Round++;
        foreach (var (member, report) in crew.Members.Zip(reports))
        {
            (closed, nodes) = (Math.Min(closed, report.Closed), nodes + report.Nodes);
            report.Open.ForEach(Shelve);
            knowledge.Add(member.Master.FreshCuts);
            member.Master.FreshCuts.Clear();
            knowledge.Pseudocosts.Absorb(member.Brancher.Fresh);
            knowledge.Learn(member.Checker.Fresh);
            member.Checker.Fresh.Clear();
            knowledge.NoteUseOf(member.Master.UsefulWindows);
            member.Master.UsefulWindows.Clear();
        }

        knowledge.DropIdleWindows();
        foreach (var (node, plan) in reports.SelectMany(report => report.Candidates).OrderBy(candidate => candidate.Node?.Bound))
        {
            Settle(node, plan);
        }

        if (reports.SelectMany(report => report.Suspects).ToList() is { Count: > 0 } suspects)
        {
            Restart(suspects);
        }

        var pending = crew.Members.Select(member => member.Current).Append(open.TryPeek(out var best, out _) ? best : null).OfType<TreeNode>();
        Raise(pending.Select(node => node.Bound).Append(closed).Min());
        if (knowledge.Round % 20 == 0)
        {
            var m = crew.Members[0].Master;
            Log($"round {knowledge.Round}: bound {knowledge.Bound * Unit:N0} best {knowledge.Best * Unit:N0} nodes {nodes} open {open.Count} cuts {knowledge.Cuts.Count} win {knowledge.Windows.Count} | {m.Size} solves {m.Solves} pivots {m.Pivots} effort {m.EffortSpent:0} check {crew.Members[0].Checker.EffortSpent:0} dive {crew.Members[0].DivingEffort:0} {string.Join(' ', knowledge.Windows.Select(w => $"{w.Block.Period}/{w.Block.Scenario}/{w.Block.Day}@{w.First}+{w.Length}"))}");
        }
    }

    /// <summary>Prices a leaf's plan, and reopens the leaf if the master had misjudged it.</summary>
    private void Settle(TreeNode? node, Plan plan)
    {
        var priced = node?.Bound >= knowledge.Cutoff ? null : Price(plan);
        Log($"candidate {node?.Bound * Unit:N0} costs {priced?.TotalCost:N0}; {string.Join(" | ", plan.Periods.Select(p => string.Join(' ', p.Stations.Select(s => $"{s.Node}:{s.Chargers}")) + " L " + string.Join(',', p.UpgradedLines)))}");
        if (Tune.Int("DT", 0) == 1) { Log(string.Join(' ', priced!.AllBlocks.Select(b => (b.Id, E: (b.Result.Cost - parts.Floor.Under(b.Id).ValueAt(priced.Point)) * Unit)).OrderByDescending(b => b.E).Take(8).Select(b => $"{b.Id.Period}/{b.Id.Scenario}/{b.Id.Day}:{b.E:0}"))); }
        if (node is null)
        {
            return;
        }

        if (node.Bound >= knowledge.Cutoff || node.Pricings >= MostPricings)
        {
            closed = Math.Min(closed, node.Bound);
        }
        else if (priced is not null)
        {
            Shelve(node with { Pricings = node.Pricings + 1 });
        }
        else if (parts.Tallies.BoxOf(node.Restrictions) is { } box && Array.FindIndex(parts.Problem.FirstStage.Schedule, x => box.Lower[x.Index] < box.Upper[x.Index]) is >= 0 and var free)
        {
            // Its ambiguity set is empty by less than a cut can tell, so corner the schedule and drop it.
            Shelve(node.Within(free, 0, 0));
            Shelve(node.Within(free, 1, 1));
        }
    }

    private PricedPlan? Price(Plan plan)
    {
        var priced = context.Price(plan, withCuts: true);
        if (priced?.TotalCost / Unit < knowledge.Best)
        {
            (knowledge.Best, knowledge.BestPoint) = (priced!.TotalCost / Unit, priced.Point);
        }

        foreach (var cut in priced is null ? [] : parts.Separator.CutsOf(priced, knowledge.Tolerance))
        {
            knowledge.Add(cut, excess: cut.Form.ValueAt(priced!.Point));
        }

        return priced;
    }

    /// <summary>Bounds that trusted these rows may be too high. Cuts and plans stay; the tree goes.</summary>
    private void Restart(List<(int Period, int Row)> suspects)
    {
        suspects.ForEach(suspect => knowledge.Limits.Distrust(suspect.Period, suspect.Row));
        Log($"restart: {string.Join(", ", suspects.Select(s => s.Period + parts.Problem.Sets[s.Period].Rows[s.Row].Name))}");
        StateAssumption(withdrawBound: true);
        open.Clear();
        closed = double.PositiveInfinity;
        Array.ForEach(crew.Members, member => member.Current = null);
        Shelve(TreeNode.Root);
    }

    private void StateAssumption(bool withdrawBound) => context.Board.Assume(
        knowledge.Limits.TrustedRows == 0 ? null : new DualLimit(0, Invariant(
            $"It applies to {knowledge.Limits.TrustedRows} ambiguity constraints that tighten as stations open: they are taken not to lower the worst case of the best plan. That was checked at every opening schedule that the search reached.")),
        withdrawBound);

    private TreeNode HintFrom(Plan plan)
    {
        var point = PlanPoint.Loosely(parts.Problem, plan);
        return parts.Problem.FirstStage.Schedule.Aggregate(TreeNode.Root, (node, x) => node.Within(x.Index, point[x.Index], point[x.Index]));
    }

    private void Shelve(TreeNode node) => open.Enqueue(node, (node.Bound, -shelved++));

    private void Raise(double bound)
    {
        knowledge.Bound = bound;
        context.RaiseLowerBound(bound * Unit);
    }

#pragma warning disable
    private void Log(string text) => context.Logger.LogDebug($"[{context.Board.Now.Seconds:0.0}] " + text);
#pragma warning restore

    [LoggerMessage(LogLevel.Warning, "The search ended short of the gap: the solver's tolerances hide what is left. Ask for a larger gap.")]
    private static partial void LogStall(ILogger logger);
}
