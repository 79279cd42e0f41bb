namespace FcsPlanning.Benders;

/// <summary>Holds one master's optima against the cuts that are known already and against the ambiguity sets, and adds the rows that they break.</summary>
internal sealed class PoolSeparation(Decomposition decomposition, SharedState shared)
{
    // Of the search's cost tolerance: what all periods together may leave unseen of the pool's cuts.
    private const double UnseenShare = 0.25;

    private Dictionary<SubproblemId, ViolatedCut> lastViolated = [];

    /// <summary>Cuts that this thread has found and not yet shared.</summary>
    public List<Cut> Unshared { get; } = [];

    /// <summary>Finds each period's worst case under the pool's cuts, and adds the rows that it needs. True if any is new to the LP.</summary>
    public bool AddViolatedCuts(MasterModel lp, double[] values, out PeriodEstimate[] estimates)
    {
        var added = ScanCutPool(lp, values);
        estimates = new PeriodEstimate[lp.Periods.Length];
        foreach (var (period, rows) in lp.Periods.Index())
        {
            var costs = rows.ScenarioCosts(values);
            foreach (var (id, violated) in lastViolated.Where(one => one.Key.Period == period))
            {
                costs[id.Scenario] += violated.Violation;
            }

            estimates[period] = rows.Estimate(costs);
            if (estimates[period].Worst is not { } worst)
            {
                continue;
            }

            var unseen = decomposition.Problem.Weight(period) * (worst.ExpectedCost - values[rows.Expected.Index]);
            if (unseen > UnseenShare * shared.CostTolerance / lp.Periods.Length)
            {
                added |= rows.Add(worst);
                added |= AddCutsWithWeight(lp, period, worst);
            }
        }

        return added;
    }

    /// <summary>Adds the cuts that were last violated in the scenarios that a distribution weighs. True if any was new to the LP.</summary>
    public bool AddCutsWithWeight(MasterModel lp, int period, WorstCase worst)
    {
        var added = false;
        foreach (var (id, one) in lastViolated)
        {
            added |= id.Period == period && worst.Probabilities[id.Scenario] > 0 && lp.Add(one.Cut);
        }

        return added;
    }

    /// <summary>Adds a feasibility cut for each period whose set is empty at the optimum's schedule. True if there was one.</summary>
    public bool CutOffEmptySets(MasterModel lp, double[] values)
    {
        var proofs = lp.Periods.Select(rows => rows.ProofIfEmpty(values)).OfType<LinearForm>();
        var cuts = proofs
            .Where(proof => proof.ValueAt(values) > Tolerances.FeasibilityCut)
            .Select(proof => Cut.Strengthened(null, proof, decomposition.Columns))
            .ToList();
        cuts.ForEach(cut => lp.Add(cut));
        Unshared.AddRange(cuts);
        return cuts.Count > 0;
    }

    /// <summary>Notes each subproblem's most violated cut, and adds the violated feasibility cuts. True if any of those is new to the LP.</summary>
    private bool ScanCutPool(MasterModel lp, double[] values)
    {
        var added = false;
        lastViolated = [];
        foreach (var cut in shared.CutPool.All.Concat(Unshared))
        {
            var value = cut.Form.ValueAt(values);
            if (cut.Subproblem is not { } id)
            {
                added |= value > Tolerances.Feasibility && lp.Add(cut);
                continue;
            }

            var violation = value - values[decomposition.ExcessColumn(id)];
            if (
                value > 0
                && violation > Tolerances.Feasibility
                && violation > lastViolated.GetValueOrDefault(id).Violation
            )
            {
                lastViolated[id] = new ViolatedCut(cut, violation);
            }
        }

        return added;
    }

    private readonly record struct ViolatedCut(Cut Cut, double Violation);
}
