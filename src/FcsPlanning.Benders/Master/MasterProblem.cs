namespace FcsPlanning.Benders;

/// <summary>One thread's master LP, solved for one node after another under all the cuts that are known.</summary>
internal sealed class MasterProblem(
    Decomposition decomposition,
    SharedState shared,
    ISolver solver,
    CancellationToken cancellationToken
) : IDisposable
{
    // Of adding violated rows and solving again. Beyond it only rounding is chased, and the bound so far holds all the same.
    private const int MostPasses = 200;

    // Beyond this many pivots, factorising the saved basis again is quicker than pivoting back.
    private const int FarPivots = 40;

    // As a share of the bound. A window whose bounds have only smaller duals is doing nothing.
    private const double LeastUsefulDual = 1e-6;

    private readonly PoolSeparation pool = new(decomposition, shared);
    private MasterModel lp = new(decomposition, solver);
    private FirstStageCheck? firstStage;

    // The basis of the last node that was solved to the end, or was last started from, and how far the LP has moved since.
    private WarmStart? saved;
    private int pivotsSinceSaved;

    // The node at which the LP stands; null if it has no basis worth keeping.
    private TreeNode? entered;

    public WorstCaseRows[] Periods => lp.Periods;

    /// <summary>Cuts that this thread has found and not yet shared.</summary>
    public List<Cut> UnsharedCuts => pool.Unshared;

    /// <summary>The windows that have bound an optimum since this was last cleared.</summary>
    public HashSet<Window> UsefulWindows { get; } = [];

    public double EffortSpent { get; private set; }

    private PlanningProblem Problem => decomposition.Problem;

    /// <summary>Takes in the windows that the search keeps now. Dropping one means building the LP anew.</summary>
    public void FollowWindows()
    {
        if (lp.Windows.Keys.Except(shared.Windows.All).Any())
        {
            lp.Dispose();
            lp = new MasterModel(decomposition, solver);
            entered = null;
        }

        foreach (var window in shared.Windows.All.Where(window => !lp.Windows.ContainsKey(window)))
        {
            lp.Add(window);
        }
    }

    /// <summary>Strong branching: a child of the node last solved, with a quick bound from the rows at hand.</summary>
    public TreeNode Probe(TreeNode node, double cutoff)
    {
        if (Enter(node) is not { } domain)
        {
            return node.AtLeast(double.PositiveInfinity);
        }

        var bound = SolveOnce(domain, cutoff)?.Bound ?? node.Bound;
        var isWorthSaving = bound < cutoff && pivotsSinceSaved > FarPivots;
        return node.AtLeast(bound) with { Start = isWorthSaving ? BasisTransfer.Save(lp) : saved };
    }

    /// <summary>The bound on a node, and its optimum if that is below the cutoff. If the solver fails, the node keeps the bound that it had.</summary>
    public (double Bound, Relaxation? Relaxation) Solve(TreeNode node, double cutoff)
    {
        if (Enter(node) is not { } domain)
        {
            return (double.PositiveInfinity, null);
        }

        for (var pass = 0; ; pass++)
        {
            if (SolveOnce(domain, cutoff) is not { } solution)
            {
                return (node.Bound, null);
            }

            if (solution.Bound >= cutoff)
            {
                return (solution.Bound, null);
            }

            var hasChanged = pass == 0 && lp.Lazy.Age(solution, NoteBinding);
            hasChanged |= lp.AddViolatedBounds(solution.Values);
            hasChanged |= pool.AddViolatedCuts(lp, solution.Values, out var estimates);
            hasChanged = hasChanged || pool.CutOffEmptySets(lp, solution.Values);
            if (!hasChanged || pass == MostPasses)
            {
                saved = BasisTransfer.Save(lp);
                pivotsSinceSaved = 0;
                return (
                    solution.Objective,
                    new Relaxation(decomposition, domain, solution, estimates) { Start = saved }
                );
            }
        }
    }

    /// <summary>By how much cuts raise the objective at an optimum. Only what they show counts, or the same point could be rejected for ever.</summary>
    public double GainFrom(List<Cut> cuts, Relaxation relaxation)
    {
        var isInfeasible = cuts.Exists(cut =>
            cut.Subproblem is null && cut.Form.ValueAt(relaxation.Values) > Tolerances.FeasibilityCut
        );
        var gain = isInfeasible ? double.PositiveInfinity : 0;
        foreach (
            var period in cuts.Where(cut => cut.Subproblem is not null).GroupBy(cut => cut.Subproblem!.Value.Period)
        )
        {
            var costs = Periods[period.Key].ScenarioCosts(relaxation.Values);
            foreach (var cut in period)
            {
                var id = cut.Subproblem!.Value;
                costs[id.Scenario] += Math.Max(0, cut.Form.ValueAt(relaxation.Values) - relaxation.ExcessOf(id));
            }

            var rise =
                Periods[period.Key].Estimate(costs).Worst?.ExpectedCost
                - relaxation.Periods[period.Key].Worst?.ExpectedCost;
            gain += Problem.Weight(period.Key) * Math.Max(0, rise ?? 0);
        }

        return gain;
    }

    /// <summary>Solves the node of the last optimum again, as a MIP in some of one period's columns. Null if the solver finds no point.</summary>
    public WholePoint? SolveAsMip(Relaxation optimum, int period, IEnumerable<int> whole, SolveOptions options)
    {
        var restricted = new RestrictedMaster(lp, optimum.Values, period, whole);
        using var session = solver.Open(restricted.Model);
        var solution = session.Solve(options, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        EffortSpent += Effort.OfMip(
            restricted.Model.Variables.Count + restricted.Model.Rows.Count,
            solution.Iterations
        );
        return solution.HasValues ? new WholePoint(restricted.InMasterColumns(solution), solution.Objective) : null;
    }

    public void Dispose()
    {
        lp.Dispose();
        firstStage?.Dispose();
    }

    /// <summary>Null if the node's domain is empty.</summary>
    private Domain? Enter(TreeNode node)
    {
        if (decomposition.Variables.DomainOf(node) is not { } domain)
        {
            return null;
        }

        lp.Bounds.Enter(domain);
        foreach (var (period, rows) in Periods.Index())
        {
            // Without the cuts of the scenarios that now have weight, the optimum would wander far off, and then all the way back.
            var limits = shared.SetLimits.Within(node.DomainOfSets ?? domain, period);
            if (rows.Enter(limits, takesHugeBounds: lp.Session is IKeepsBasis) is { } worst)
            {
                pool.AddCutsWithWeight(lp, period, worst);
            }
        }

        WarmUp(node);
        return domain;
    }

    /// <summary>Goes back to the node's basis, or else to that of the last node solved, unless the LP is near it already.</summary>
    private void WarmUp(TreeNode node)
    {
        var start = node.Start ?? saved;
        var standsThere = entered is not null && ReferenceEquals(entered.BoundChanges, node.BoundChanges);
        var isNear = entered is not null && ReferenceEquals(start, saved) && pivotsSinceSaved <= FarPivots;
        if (start is not null && !standsThere && !isNear)
        {
            BasisTransfer.Load(lp, start);
            saved = start;
            pivotsSinceSaved = 0;
        }

        entered = node;
    }

    /// <summary>An optimum, or no more than a bound that is at least the cutoff; null if the solver gives neither.</summary>
    private Solution? SolveOnce(Domain domain, double cutoff)
    {
        var solution = SolveAndConfirm(domain, cutoff);
        while (!IsPruned(solution, cutoff) && FreeStrayRows(solution))
        {
            solution = SolveAndConfirm(domain, cutoff);
        }

        // The steps that prune a node flip many bounds at once, so few pivots go a long way.
        pivotsSinceSaved += solution.Iterations + (IsPruned(solution, cutoff) ? FarPivots : 0);
        if (solution.Status == SolveStatus.Infeasible)
        {
            return Solution.Without(solution.Status, double.PositiveInfinity);
        }

        return solution.Status == SolveStatus.Optimal || IsPruned(solution, cutoff) ? solution : null;
    }

    private static bool IsPruned(Solution solution, double cutoff) =>
        solution.Status == SolveStatus.Infeasible || (solution.Status == SolveStatus.Limit && solution.Bound >= cutoff);

    private bool FreeStrayRows(Solution solution) => Periods.Any(rows => rows.FreeStrayRows(solution));

    private Solution SolveAndConfirm(Domain domain, double cutoff)
    {
        var options = new SolveOptions { Cutoff = cutoff };
        var solution = lp.Session.Solve(options, cancellationToken);

        // "Infeasible" closes a node for good, and warm solves have said it of feasible ones.
        var isConfirmed = solution.Status == SolveStatus.Infeasible && IsRuledOutByFirstStage(domain);
        if (!isConfirmed && solution.Status is not (SolveStatus.Optimal or SolveStatus.Limit))
        {
            solution = lp.Session.Solve(options with { ColdStart = true }, cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();

            // Presolve may have left no basis for the next node.
            entered = solution.Status == SolveStatus.Infeasible ? null : entered;
        }

        EffortSpent += Effort.OfSolve(lp.Model.Variables.Count + lp.Model.Rows.Count, solution.Iterations);
        return solution;
    }

    private bool IsRuledOutByFirstStage(Domain domain)
    {
        firstStage ??= new FirstStageCheck(decomposition, solver);
        return firstStage.RulesOut(domain, cancellationToken);
    }

    private void NoteBinding(object owner, double dual)
    {
        if (owner is Cut cut)
        {
            cut.LastUsed = shared.Round;
        }
        else if (owner is MovingBound bound && Math.Abs(dual) > LeastUsefulDual * Math.Abs(shared.Bound))
        {
            UsefulWindows.Add(bound.Window);
        }
    }
}
