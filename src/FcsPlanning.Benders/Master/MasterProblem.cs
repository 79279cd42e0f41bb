namespace FcsPlanning.Benders;

/// <summary>
/// One thread's master LP: the first stage relaxed, plus each period's worst case over scenario costs that are their floors and
/// their excesses. Windows and cuts bound the excesses.
/// </summary>
internal sealed class MasterProblem : IDisposable
{
    private const int MostPasses = 200;

    private readonly Decomposition parts;
    private readonly Knowledge knowledge;
    private readonly Model model;
    private readonly LazyRows lazy;
    private readonly Row?[] sums;
    private readonly List<MovingBound> movingBounds = [];
    private readonly Dictionary<Window, Row> windows = [];
    private readonly ISolverSession session;

    public MasterProblem(Decomposition parts, Knowledge knowledge, ISolver solver)
    {
        (this.parts, this.knowledge, model) = (parts, knowledge, parts.FirstStage.Copy());
        lazy = new LazyRows(model);
        model.Variables.ToList().ForEach(column => column.IsInteger = false);
        Enumerable.Range(0, parts.BlockCount).ToList().ForEach(_ => model.AddVariable("excess"));
        Periods = [.. Enumerable.Range(0, parts.Problem.Periods).Select(p => new WorstCaseRows(parts, p, model, lazy, solver))];
        sums = [.. parts.Tallies.All.Select(tally => tally.Columns.Length == 1 ? null : model.Add("tally", tally.Columns.Sum(column => model.Variables[column]) >= 0))];
        model.Minimize(model.ExpressionOf(model.Objective) + Periods.Select((period, p) => parts.Problem.Weight(p) * period.Expected).Sum());
        session = solver.Open(model);
    }

    public WorstCaseRows[] Periods { get; }

    /// <summary>Cuts that this thread has found and not yet shared.</summary>
    public List<Cut> FreshCuts { get; } = [];

    /// <summary>The windows that have bound an optimum.</summary>
    public HashSet<Window> UsefulWindows { get; } = [];

    public double EffortSpent { get; private set; }

    public int Solves { get; private set; }

    public long Pivots { get; private set; }

    public string Size => $"{model.Variables.Count}x{model.Rows.Count}";

    public void AddNewWindows()
    {
        foreach (var window in knowledge.Windows.Where(window => !windows.ContainsKey(window)))
        {
            var kept = new WindowModel(parts, window, model, (form, lower, upper) => movingBounds.Add(new MovingBound(form, lower, upper)));
            windows[window] = model.Add("window", model.Variables[parts.ExcessColumn(window.Block)] >= model.ExpressionOf(kept.Excess));
        }
    }

    /// <summary>A quick bound on a box, from the rows at hand.</summary>
    public double Probe(Box box, CancellationToken cancellationToken)
    {
        Enter(box);
        return SolveOnce(cancellationToken)?.Objective ?? double.PositiveInfinity;
    }

    /// <summary>The optimum in a box under all that is known; null if that is at or above the cutoff.</summary>
    public (double Bound, Relaxation? Relaxed) Solve(Box box, double cutoff, CancellationToken cancellationToken)
    {
        Enter(box);
        for (var pass = 0; ; pass++)
        {
            var solution = SolveOnce(cancellationToken);
            if (solution is null || solution.Objective >= cutoff)
            {
                return (solution?.Objective ?? double.PositiveInfinity, null);
            }

            UsefulWindows.UnionWith(windows.Where(window => solution.Duals[window.Value.Index] != 0).Select(window => window.Key));
            if (pass == 0)
            {
                lazy.Age(solution, owner => (owner as Cut)?.LastUsed = knowledge.Round);
            }

            var added = AddBrokenBounds(solution.Values);
            var outlooks = AddBrokenCuts(solution.Values, ref added);
            if ((!added && !ExcludeEmptySets(solution.Values)) || pass == MostPasses)
            {
                return (solution.Objective, new Relaxation(parts, solution, outlooks));
            }
        }
    }

    public void Dispose()
    {
        session.Dispose();
        Array.ForEach(Periods, period => period.Dispose());
    }

    private void Enter(Box box)
    {
        for (var k = 0; k < sums.Length; k++)
        {
            if (sums[k] is { } row)
            {
                row.SetBounds(box.Lower[k], box.Upper[k]);
            }
            else
            {
                model.Variables[parts.Tallies.All[k].Columns[0]].SetBounds(box.Lower[k], box.Upper[k]);
            }
        }

        for (var p = 0; p < Periods.Length; p++)
        {
            Periods[p].Enter(knowledge.Limits.Within(box, p));
        }
    }

    private Solution? SolveOnce(CancellationToken cancellationToken)
    {
        var solution = session.Solve(null, cancellationToken);
        if (solution.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible))
        {
            solution = session.SolveWithRetry(new SolveOptions { ColdStart = true }, cancellationToken);
        }

        (Solves, Pivots) = (Solves + 1, Pivots + solution.Iterations);
        EffortSpent += Effort.OfSolve(model.Variables.Count + model.Rows.Count, solution.Iterations);
        return solution.Status == SolveStatus.Infeasible ? null
            : solution.Required("the master problem") is var optimum && Periods.Any(period => period.ReleaseStrays(optimum)) ? SolveOnce(cancellationToken)
            : optimum;
    }

    private bool AddBrokenBounds(double[] values)
    {
        var added = false;
        foreach (var bound in movingBounds)
        {
            var value = bound.Form.ValueAt(values);
            added |= (value < bound.Lower - 1e-6 || value > bound.Upper + 1e-6) && lazy.Add(bound, bound.Form, bound.Lower, bound.Upper);
        }

        return added;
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
                added |= value > 1e-6 && lazy.Add(cut, cut.Form, double.NegativeInfinity, 0);
            }
            else if (value > 0 && value - values[parts.ExcessColumn(block)] is > 1e-6 and var missed && missed > broken.GetValueOrDefault(block).Missed)
            {
                broken[block] = (cut, missed);
            }
        }

        var outlooks = new PeriodOutlook[Periods.Length];
        foreach (var (p, period) in Periods.Index())
        {
            var (costs, own) = (period.ScenarioCosts(values), broken.Where(block => block.Key.Period == p).ToList());
            own.ForEach(block => costs[block.Key.Scenario] += block.Value.Missed);
            outlooks[p] = period.Assess(costs);
            if (outlooks[p].Worst is { } worst && parts.Problem.Weight(p) * (worst.ExpectedCost - values[period.Expected.Index]) > knowledge.Tolerance / (4 * Periods.Length))
            {
                added |= period.Add(worst);
                foreach (var (block, (cut, _)) in own.Where(block => worst.Probabilities[block.Key.Scenario] > 0))
                {
                    added |= lazy.Add(cut, FormBuilder.Rent().Add(cut.Form).Add(parts.ExcessColumn(block), -1).Build(), double.NegativeInfinity, 0);
                }
            }
        }

        return outlooks;
    }

    private bool ExcludeEmptySets(double[] values)
    {
        var cuts = Periods.Select(period => period.ExcludeIfEmpty(values)).OfType<LinearForm>().Where(proof => proof.ValueAt(values) > 1e-5).Select(proof => Cut.Tidy(null, proof, parts.Columns)).ToList();
        cuts.ForEach(cut => lazy.Add(cut, cut.Form, double.NegativeInfinity, 0));
        FreshCuts.AddRange(cuts);
        return cuts.Count > 0;
    }

    private sealed record MovingBound(LinearForm Form, double Lower, double Upper);
}
