namespace FcsPlanning.Benders;

/// <summary>What solving one operating LP at a master's point showed.</summary>
/// <param name="Block">The LP.</param>
/// <param name="Missed">By how much the master underestimates its cost; infinite if it is infeasible.</param>
/// <param name="Cut">The cut, if the master misses anything.</param>
/// <param name="Windows">The hours that would show the master its error, the fewest first.</param>
/// <param name="Effort">The work that it took.</param>
internal sealed record Finding(BlockId Block, double Missed, Cut? Cut, Window[] Windows, double Effort);

/// <summary>Holds a master's estimates against the operating LPs. Immutable.</summary>
internal sealed class Separator(Decomposition parts)
{
    public Finding Check(OperatingWorker worker, BlockId id, Relaxation relaxed, double tolerance, CancellationToken cancellationToken)
    {
        SolvedBlock solved;
        try
        {
            solved = worker.Solve(id, relaxed.Point, cancellationToken);
        }
        catch (SolverException)
        {
            // It failed from a cold start too. Going without a cut is always safe.
            return new Finding(id, 0, null, [], 0);
        }

        var (solution, program) = (solved.Solution, solved.Block.Program);
        var effort = Effort.OfSolve(program.Columns.Length + program.Rows.Length / 2, solution.Iterations / 4);
        var missed = solution.IsFeasible ? solution.Objective - parts.Floor.Under(id).ValueAt(relaxed.Point) - relaxed.ExcessOf(id) : double.PositiveInfinity;
        return missed <= tolerance / 1000
            ? new Finding(id, 0, null, [], effort)
            : new Finding(id, missed, CutFrom(id, solution.IsFeasible, worker.CutOf(solved)), solution.IsFeasible && missed > tolerance ? Window.Around(solved, parts.Floor) : [], effort);
    }

    /// <summary>The cuts of a priced plan that say more than the floor does.</summary>
    public IEnumerable<Cut> CutsOf(PricedPlan priced, double tolerance) => priced.AllBlocks
        .Where(block => !block.Result.IsFeasible || block.Result.Cost - parts.Floor.Under(block.Id).ValueAt(priced.Point) > tolerance / (100 * parts.Problem.Days.Length))
        .Select(block => CutFrom(block.Id, block.Result.IsFeasible, block.Result.Cut!));

    public Cut CutFrom(BlockId id, bool isFeasible, LinearForm cost) => isFeasible
        ? Cut.Tidy(id, FormBuilder.Rent().Add(cost).Add(parts.Floor.Under(id), -1).Build(), parts.Columns)
        : Cut.Tidy(null, FormBuilder.Rent().Add(cost, 1e3).Build(), parts.Columns);
}
