namespace FcsPlanning.Benders;

/// <summary>One thread's master LP, solved for one node after another under all the cuts that are known.</summary>
internal sealed class MasterProblem(
    Decomposition parts,
    Knowledge knowledge,
    ISolver solver,
    CancellationToken cancellationToken
) : IDisposable
{
    private const int MostPasses = 200;

    // Beyond this many pivots, factorising the marked basis again is quicker than pivoting back.
    private const int FarPivots = 40;

    private MasterModel lp = new(parts, solver);
    private (TreeNode? Node, int Pivots) lastProbe;
    private Dictionary<BlockId, (Cut Cut, double Missed)> lastBroken = [];
    private Basis? mark;

    public WorstCaseRows[] Periods => lp.Periods;

    /// <summary>Cuts that this thread has found and not yet shared.</summary>
    public List<Cut> FreshCuts { get; } = [];

    /// <summary>The windows that have bound an optimum since this was last cleared.</summary>
    public HashSet<Window> UsefulWindows { get; } = [];

    public double EffortSpent { get; private set; }

    /// <summary>Takes in the windows that the search keeps now. Dropping one means building the LP anew.</summary>
    public void FollowWindows()
    {
        if (lp.Windows.Except(knowledge.Windows).Any())
        {
            lp.Dispose();
            lp = new MasterModel(parts, solver);
            mark = null;
        }

        foreach (var window in knowledge.Windows.Where(window => !lp.Windows.Contains(window)))
        {
            lp.Add(window);
            mark = null;
        }
    }

    /// <summary>A quick bound on a child of the node last solved, from the rows at hand.</summary>
    public double Probe(TreeNode node, double cutoff)
    {
        if (Enter(node) is null)
        {
            return double.PositiveInfinity;
        }

        var solution = SolveOnce(cutoff);
        lastProbe = (node, lastProbe.Pivots + solution.Iterations);
        return solution.Bound;
    }

    /// <summary>The bound on a node, and its optimum if that is below the cutoff.</summary>
    public (double Bound, Relaxation? Relaxed) Solve(TreeNode node, double cutoff)
    {
        if (Enter(node) is not { } box)
        {
            return (double.PositiveInfinity, null);
        }

        for (var pass = 0; ; pass++)
        {
            var solution = SolveOnce(cutoff);
            lastProbe = (null, lastProbe.Pivots + solution.Iterations);
            if (solution.Bound >= cutoff)
            {
                return (solution.Bound, null);
            }

            var changed = pass == 0 && lp.Lazy.Age(solution, NoteBinding);
            mark = changed ? null : mark;
            changed |= lp.AddBrokenBounds(solution.Values);
            var outlooks = AddBrokenCuts(solution.Values, ref changed);
            if ((!changed && !ExcludeEmptySets(solution.Values)) || pass == MostPasses)
            {
                mark = (lp.Session as IKeepsBasis)?.CopyBasis();
                lastProbe = (null, 0);
                return (solution.Objective, new Relaxation(parts, box, solution, outlooks));
            }
        }
    }

    public void Dispose() => lp.Dispose();

    private void NoteBinding(object owner, double dual)
    {
        (owner as Cut)?.LastUsed = knowledge.Round;
        if (owner is MovingBound bound && Math.Abs(dual) > 1e-6 * Math.Abs(knowledge.Bound))
        {
            UsefulWindows.Add(bound.Window);
        }
    }

    private Box? Enter(TreeNode node)
    {
        if (parts.Tallies.BoxOf(node.Restrictions) is not { } box)
        {
            return null;
        }

        lp.Enter(box);
        foreach (var (p, period) in Periods.Index())
        {
            // Without the cuts of the scenarios that now have weight, the optimum would wander far off, and then all the way back.
            if (
                period.Enter(
                    knowledge.Limits.Within(node.SetsOf ?? box, p),
                    takesHugeBounds: lp.Session is IKeepsBasis
                ) is
                { } worst
            )
            {
                AddWeighted(lastBroken, p, worst);
            }
        }

        if (
            mark is not null
            && lastProbe.Pivots > FarPivots
            && !ReferenceEquals(lastProbe.Node?.Restrictions, node.Restrictions)
            && lp.Session is IKeepsBasis session
        )
        {
            session.StartFrom(mark);
            lastProbe = (null, 0);
        }

        return box;
    }

    /// <summary>An optimum, or no more than a bound that is at least the cutoff.</summary>
    private Solution SolveOnce(double cutoff)
    {
        var options = new SolveOptions { Cutoff = cutoff };
        var solution = lp.Session.Solve(options, cancellationToken);
        if (solution.Status is not (SolveStatus.Optimal or SolveStatus.Limit))
        {
            // "Infeasible" closes a node for good, and warm solves have said it of feasible ones.
            solution = SolveCold(options);
        }

        EffortSpent += Effort.OfSolve(lp.Model.Variables.Count + lp.Model.Rows.Count, solution.Iterations);
        return solution.Status switch
        {
            SolveStatus.Infeasible => Solution.Without(solution.Status, double.PositiveInfinity, solution.Iterations),
            SolveStatus.Limit when solution.Bound >= cutoff => solution,
            _ => Periods.Any(period => period.ReleaseStrays(solution.Required("the master problem")))
                ? SolveOnce(cutoff)
                : solution,
        };
    }

    private Solution SolveCold(SolveOptions options)
    {
        var solution = lp.Session.Solve(options with { ColdStart = true }, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();

        // Presolve may have left no basis for the next node.
        if (solution.Status == SolveStatus.Infeasible && mark is not null && lp.Session is IKeepsBasis session)
        {
            session.StartFrom(mark);
        }

        return solution;
    }

    /// <summary>Finds each period's worst case under the pool's cuts, and adds the rows that it needs.</summary>
    private PeriodOutlook[] AddBrokenCuts(double[] values, ref bool added)
    {
        Dictionary<BlockId, (Cut Cut, double Missed)> broken = [];
        foreach (var cut in knowledge.Cuts.Concat(FreshCuts))
        {
            var value = cut.Form.ValueAt(values);
            if (cut.Block is not { } block)
            {
                added |= value > 1e-6 && lp.Add(cut);
            }
            else if (
                value > 0
                && value - values[parts.ExcessColumn(block)] is > 1e-6 and var missed
                && missed > broken.GetValueOrDefault(block).Missed
            )
            {
                broken[block] = (cut, missed);
            }
        }

        var outlooks = new PeriodOutlook[Periods.Length];
        foreach (var (p, period) in Periods.Index())
        {
            var costs = period.ScenarioCosts(values);
            var own = broken.Where(block => block.Key.Period == p).ToList();
            own.ForEach(block => costs[block.Key.Scenario] += block.Value.Missed);
            outlooks[p] = period.Assess(costs);
            if (
                outlooks[p].Worst is { } worst
                && parts.Problem.Weight(p) * (worst.ExpectedCost - values[period.Expected.Index])
                    > knowledge.Tolerance / (4 * Periods.Length)
            )
            {
                added |= period.Add(worst);
                added |= AddWeighted(broken, p, worst);
            }
        }

        lastBroken = broken;
        return outlooks;
    }

    /// <summary>True if any cut was new to the LP.</summary>
    private bool AddWeighted(Dictionary<BlockId, (Cut Cut, double Missed)> broken, int period, WorstCase worst) =>
        broken
            .Where(block => block.Key.Period == period && worst.Probabilities[block.Key.Scenario] > 0)
            .Aggregate(false, (added, block) => lp.Add(block.Value.Cut) || added);

    private bool ExcludeEmptySets(double[] values)
    {
        var cuts = Periods
            .Select(period => period.ExcludeIfEmpty(values))
            .OfType<LinearForm>()
            .Where(proof => proof.ValueAt(values) > 1e-5)
            .Select(proof => Cut.Tidy(null, proof, parts.Columns))
            .ToList();
        cuts.ForEach(cut => lp.Add(cut));
        FreshCuts.AddRange(cuts);
        return cuts.Count > 0;
    }
}
