namespace FcsPlanning.Benders;

/// <summary>What solving one subproblem at a master's point showed.</summary>
/// <param name="Subproblem">The subproblem.</param>
/// <param name="Violation">By how much the master underestimates its cost; infinite if it is infeasible.</param>
/// <param name="Cuts">Its cut if that is violated, and those that its duals give for other scenarios and periods.</param>
/// <param name="Windows">The hours that would show the master its error, the likeliest first.</param>
/// <param name="Effort">The work that it took.</param>
internal sealed record SeparationResult(
    SubproblemId Subproblem,
    double Violation,
    Cut[] Cuts,
    Window[] Windows,
    double Effort
);

/// <summary>Finds the Benders cuts that a master's optimum violates. Immutable.</summary>
internal sealed class Separator(Decomposition decomposition)
{
    // As shares of the search's cost tolerance, the least that is worth a cut: of a subproblem that was solved for it,
    // of a priced plan's year, and of the objective for a cut that is lent to another subproblem.
    private const double LeastViolation = 0.001;
    private const double LeastExcess = 0.01;
    private const double LeastLentGain = 0.1;

    private PlanningProblem Problem => decomposition.Problem;

    public SeparationResult Separate(
        SubproblemSolver solver,
        SubproblemId id,
        Relaxation relaxation,
        double tolerance,
        CancellationToken cancellationToken
    )
    {
        var inputs = Problem.Recourse.InputsAt(id.Period, id.Scenario, relaxation.SeparationPoint);
        if (TrySolve(solver, id, inputs, cancellationToken) is not { } solved)
        {
            return new SeparationResult(id, Violation: 0, Cuts: [], Windows: [], Effort: 0);
        }

        var effort = Effort.OfSubproblem(solved.Day.Program, solved.Solution.Iterations);
        var cost = solved.Cut;
        if (!solved.Solution.IsFeasible)
        {
            return new SeparationResult(id, double.PositiveInfinity, [FeasibilityCut(cost)], Windows: [], effort);
        }

        var excess = cost.ValueAt(relaxation.Point) - decomposition.Floor.Under(id).ValueAt(relaxation.Point);
        var violation = excess - relaxation.ExcessOf(id);
        if (violation <= LeastViolation * tolerance)
        {
            return new SeparationResult(id, Violation: 0, Cuts: [], Windows: [], effort);
        }

        Cut[] cuts = [OptimalityCut(id, cost), .. LentCuts(solved, relaxation, tolerance)];
        var windows = violation > tolerance ? WindowChoice.Around(solved, decomposition.Floor) : [];
        return new SeparationResult(id, violation, cuts, windows, effort);
    }

    /// <summary>
    /// Cuts from the prices that a master's point would have on a grid with room everywhere. Where solar is in surplus, they show what the floor
    /// overlooks. A cut from the real day would hide that behind its penalties, which the master dodges by a small move.
    /// </summary>
    public SeparationResult SeparateUncongested(
        SubproblemSolver solver,
        SubproblemId id,
        Relaxation relaxation,
        double tolerance,
        CancellationToken cancellationToken
    )
    {
        var real = Problem.Recourse.InputsAt(id.Period, id.Scenario, relaxation.Point);
        var solved = TrySolve(solver, id, Problem.Recourse.UncongestedInputs(like: real), cancellationToken);
        var cuts = solved is { Solution.IsFeasible: true } ? LentCuts(solved, relaxation, tolerance) : [];
        return new SeparationResult(id, Violation: 0, [.. cuts], Windows: [], Effort: 0);
    }

    /// <summary>The cuts of a priced plan that say more than the floor does.</summary>
    public IEnumerable<Cut> CutsOf(PricedPlan priced, double tolerance)
    {
        var point = priced.Point;
        foreach (var (id, result) in priced.Subproblems)
        {
            if (!result.IsFeasible)
            {
                yield return FeasibilityCut(result.Cut!);
            }
            else if (
                result.Cost - decomposition.Floor.Under(id).ValueAt(point)
                > LeastExcess * tolerance / Problem.Days.Length
            )
            {
                yield return OptimalityCut(id, result.Cut!);
            }
        }
    }

    /// <summary>
    /// The cuts of a day on which every price is zero: no cost falls below what the bounds of its columns allow. The floor alone would
    /// have surplus solar earn money.
    /// </summary>
    public IEnumerable<Cut> CutsAtNoPrices() =>
        from id in Problem.Recourse.Subproblems
        let least = decomposition.Floor.CostWithoutRows(id)
        where least is not null
        let cut = OptimalityCut(id, least)
        where cut.Form.RangeOver(decomposition.Columns).Most > 0
        select cut;

    /// <summary>The cut on a subproblem's excess, from one on its whole cost.</summary>
    public Cut OptimalityCut(SubproblemId id, LinearForm cost) =>
        Cut.Strengthened(id, cost.Plus(decomposition.Floor.Under(id), -1), decomposition.Columns);

    /// <summary>The reverse: a cut's form with its floor added back.</summary>
    public LinearForm WithFloor(Cut cut) =>
        cut.Subproblem is { } id ? cut.Form.Plus(decomposition.Floor.Under(id)) : cut.Form;

    private static SolvedSubproblem? TrySolve(
        SubproblemSolver solver,
        SubproblemId id,
        double[] inputs,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return solver.SolveAt(id, inputs, cancellationToken);
        }
        catch (SolverException)
        {
            // It failed from a cold start too. Going without a cut is always safe.
            return null;
        }
    }

    private Cut FeasibilityCut(LinearForm violation) =>
        Cut.Strengthened(null, violation.Times(Cut.FeasibilityScale), decomposition.Columns);

    /// <summary>A day's duals hold for any inputs, so they give a cut wherever that day's LP recurs. These are the ones that would raise the objective.</summary>
    private IEnumerable<Cut> LentCuts(SolvedSubproblem solved, Relaxation relaxation, double tolerance)
    {
        var recourse = Problem.Recourse;
        var alike = Enumerable
            .Range(0, Problem.Periods)
            .Where(period => recourse.FirstPeriodLike(period) == recourse.FirstPeriodLike(solved.Id.Period));
        foreach (var period in alike)
        {
            var estimate = relaxation.Periods[period];
            foreach (var scenario in Enumerable.Range(0, Problem.Scenarios).Where(estimate.HasWeight))
            {
                var id = new SubproblemId(period, scenario, solved.Id.Day);
                var cut = OptimalityCut(id, recourse.Substitute(period, scenario, solved.Solution.Minorant));
                var violation = cut.Form.ValueAt(relaxation.Values) - relaxation.ExcessOf(id);
                if (Problem.Weight(period) * estimate.ProbabilityOf(scenario) * violation > LeastLentGain * tolerance)
                {
                    yield return cut;
                }
            }
        }
    }
}
