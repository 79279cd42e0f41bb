namespace FcsPlanning.Benders;

/// <summary>What solving one operating LP at a master's point showed.</summary>
/// <param name="Block">The LP.</param>
/// <param name="Missed">By how much the master underestimates its cost; infinite if it is infeasible.</param>
/// <param name="Cuts">Its cut if the master misses anything, and those that its duals give for other scenarios and periods.</param>
/// <param name="Windows">The hours that would show the master its error, the fewest first.</param>
/// <param name="Effort">The work that it took.</param>
internal sealed record Finding(BlockId Block, double Missed, Cut[] Cuts, Window[] Windows, double Effort);

/// <summary>Holds a master's estimates against the operating LPs. Immutable.</summary>
internal sealed class Separator(Decomposition parts)
{
    public Finding Check(
        OperatingWorker worker,
        BlockId id,
        Relaxation relaxed,
        double tolerance,
        CancellationToken cancellationToken
    )
    {
        if (
            TrySolve(
                worker,
                id,
                parts.Problem.Recourse.InputsAt(id.Period, id.Scenario, relaxed.Inner),
                cancellationToken
            )
            is not { } solved
        )
        {
            return new Finding(id, 0, [], [], 0);
        }

        var solution = solved.Solution;
        var program = solved.Block.Program;
        var effort = Effort.OfSolve(program.Columns.Length + program.Rows.Length / 2, solution.Iterations / 4);
        var cost = worker.CutOf(solved);
        if (!solution.IsFeasible)
        {
            return new Finding(id, double.PositiveInfinity, [CutFrom(id, isFeasible: false, cost)], [], effort);
        }

        var missed = cost.ValueAt(relaxed.Point) - parts.Floor.Under(id).ValueAt(relaxed.Point) - relaxed.ExcessOf(id);
        return missed <= tolerance / 1000
            ? new Finding(id, 0, [], [], effort)
            : new Finding(
                id,
                missed,
                [CutFrom(id, isFeasible: true, cost), .. Borrowed(solved, relaxed, tolerance)],
                missed > tolerance ? Window.Around(solved, parts.Floor) : [],
                effort
            );
    }

    /// <summary>
    /// Cuts from the prices that a master's point would have on a grid with room everywhere. Where solar is in surplus, they show what the floor
    /// overlooks. A cut from the real day would hide that behind its penalties, which the master dodges by a small move.
    /// </summary>
    public Finding CheckUncongested(
        OperatingWorker worker,
        BlockId id,
        Relaxation relaxed,
        double tolerance,
        CancellationToken cancellationToken
    )
    {
        var recourse = parts.Problem.Recourse;
        var solved = TrySolve(
            worker,
            id,
            recourse.RoomyInputs(like: recourse.InputsAt(id.Period, id.Scenario, relaxed.Point)),
            cancellationToken
        );
        return new Finding(
            id,
            0,
            [.. solved is { Solution.IsFeasible: true } ? Borrowed(solved, relaxed, tolerance) : []],
            [],
            0
        );
    }

    /// <summary>The cuts of a priced plan that say more than the floor does.</summary>
    public IEnumerable<Cut> CutsOf(PricedPlan priced, double tolerance) =>
        priced
            .AllBlocks.Where(block =>
                !block.Result.IsFeasible
                || block.Result.Cost - parts.Floor.Under(block.Id).ValueAt(priced.Point)
                    > tolerance / (100 * parts.Problem.Days.Length)
            )
            .Select(block => CutFrom(block.Id, block.Result.IsFeasible, block.Result.Cut!));

    /// <summary>
    /// The cuts of a day on which every price is zero: no cost falls below what the bounds of its columns allow. The floor alone would
    /// have surplus solar earn money.
    /// </summary>
    public IEnumerable<Cut> CutsAtNoPrices() =>
        parts
            .Blocks.Select(id => (Id: id, Least: parts.Floor.LeastCost(id)))
            .Where(block => block.Least is not null)
            .Select(block => CutFrom(block.Id, isFeasible: true, block.Least!))
            .Where(cut => Cut.Range(cut.Form, parts.Columns).Most > 0);

    public Cut CutFrom(BlockId id, bool isFeasible, LinearForm cost) =>
        isFeasible
            ? Cut.Tidy(id, FormBuilder.Rent().Add(cost).Add(parts.Floor.Under(id), -1).Build(), parts.Columns)
            : Cut.Tidy(null, FormBuilder.Rent().Add(cost, 1e3).Build(), parts.Columns);

    /// <summary>A cut with its floor added back.</summary>
    public LinearForm CostIn(Cut cut) =>
        cut.Block is { } block ? FormBuilder.Rent().Add(cut.Form).Add(parts.Floor.Under(block)).Build() : cut.Form;

    private static SolvedBlock? TrySolve(
        OperatingWorker worker,
        BlockId id,
        double[] inputs,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return worker.SolveAt(id, inputs, cancellationToken);
        }
        catch (SolverException)
        {
            // It failed from a cold start too. Going without a cut is always safe.
            return null;
        }
    }

    /// <summary>A day's duals hold for any inputs, so they give a cut wherever that day's LP recurs. These are the ones that would raise the objective.</summary>
    private IEnumerable<Cut> Borrowed(SolvedBlock solved, Relaxation relaxed, double tolerance)
    {
        var problem = parts.Problem;
        foreach (
            var p in Enumerable
                .Range(0, problem.Periods)
                .Where(p => p == solved.Id.Period || problem.Formulation.Operations.Count == 0)
        )
        {
            foreach (
                var (s, probability) in (relaxed.Periods[p].Worst?.Probabilities ?? [])
                    .Index()
                    .Where(scenario => scenario.Item > 1e-9)
            )
            {
                var id = new BlockId(p, s, solved.Id.Day);
                var cut = CutFrom(id, isFeasible: true, problem.Recourse.Substitute(p, s, solved.Solution.Minorant));
                if (
                    problem.Weight(p) * probability * (cut.Form.ValueAt(relaxed.Values) - relaxed.ExcessOf(id))
                    > tolerance / 10
                )
                {
                    yield return cut;
                }
            }
        }
    }
}
