namespace FcsPlanning.Solvers;

/// <summary>A parametric program solved at given inputs.</summary>
/// <param name="IsFeasible">If not, <paramref name="Objective"/> is the least total violation of its rows.</param>
/// <param name="Objective">The optimal value.</param>
/// <param name="Values">The own columns.</param>
/// <param name="Duals">One per row of the program, those that act as bounds included.</param>
/// <param name="Minorant">A form in the inputs that meets <paramref name="Objective"/> here and lies at or below it everywhere.</param>
public sealed record ParametricSolution(
    bool IsFeasible,
    double Objective,
    double[] Values,
    double[] Duals,
    LinearForm Minorant
)
{
    /// <summary>The simplex iterations that it took.</summary>
    public int Iterations { get; init; }
}

/// <summary>Solves one program again and again. Inputs only move bounds, so each solve starts from the last basis.</summary>
public sealed class ParametricSession : IDisposable
{
    // That of HiGHS. Rows that are broken by less count as met.
    private const double FeasibilityTolerance = 1e-7;
    private readonly ISolver solver;
    private readonly Model model = new();
    private readonly ISolverSession session;
    private readonly Row?[] rows;
    private readonly (double Lower, double Upper, int LowerRow, int UpperRow)[] bounds;
    private readonly double[] shifts;
    private Basis? start;

    /// <summary>Opens a session of the solver. Use and dispose of it on one thread.</summary>
    public ParametricSession(ISolver solver, ParametricProgram program)
    {
        ArgumentNullException.ThrowIfNull(solver);
        ArgumentNullException.ThrowIfNull(program);
        this.solver = solver;
        Program = program;
        foreach (var column in program.Columns)
        {
            model.AddVariable(column.LocalName);
        }
        rows = program
            .Rows.Select(row => row.IsBound ? null : model.Add(row.Name, row.Own, row.Lower, row.Upper))
            .ToArray();
        bounds = new (double, double, int, int)[program.Columns.Length];
        shifts = new double[rows.Length];
        model.Minimize(program.OwnCost);
        session = solver.Open(model);
    }

    /// <summary>What is solved.</summary>
    public ParametricProgram Program { get; private set; }

    /// <summary>The LP as the solver sees it. Columns and rows may be added after the program's own.</summary>
    public Model Model => model;

    /// <summary>Null before the first solve, and where the solver keeps none.</summary>
    public Basis? CopyBasis() => (session as IKeepsBasis)?.CopyBasis();

    /// <summary>Has the next solve start from a basis that this session gave.</summary>
    public void StartFrom(Basis basis) => start = basis;

    /// <summary>Takes over another program with the same matrix, keeping the basis. False if the matrix differs.</summary>
    public bool TrySwitchTo(ParametricProgram other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (!Program.Packed.HasMatrixOf(other.Packed))
        {
            return false;
        }

        Program = other;
        model.Minimize(other.OwnCost);
        return true;
    }

    /// <summary>The optimum, and the same in the terms of <see cref="Model"/>; null if the solver finds no feasible point.</summary>
    public (ParametricSolution Solution, Solution Raw)? TrySolve(double[] inputs, CancellationToken cancellationToken)
    {
        if (!MoveBounds(inputs))
        {
            return null;
        }

        if (start is not null)
        {
            ((IKeepsBasis)session).StartFrom(start);
            start = null;
        }

        var raw = session.SolveWithRetry(SolveOptions.Default, cancellationToken);
        if (raw.Status == SolveStatus.Infeasible)
        {
            return null;
        }

        var duals = DualsOf(raw.Required("an operating problem, even from a cold start"));
        var objective = raw.Objective + Program.InputCost.ValueAt(inputs);
        var minorant = Program.Minorant(Program.InputCost, duals, inputs, objective);
        return (
            new ParametricSolution(true, objective, raw.Values, duals, minorant) { Iterations = raw.Iterations },
            raw
        );
    }

    /// <summary>The optimum at these inputs, or else the least violation of the rows.</summary>
    public ParametricSolution Solve(double[] inputs, CancellationToken cancellationToken)
    {
        if (TrySolve(inputs, cancellationToken) is var (solution, _))
        {
            return solution;
        }

        var violation = ElasticProgram.Solve(solver, Program, inputs, costWeight: 0, cancellationToken);
        return violation.Objective > FeasibilityTolerance
            ? violation with
            {
                IsFeasible = false,
            }
            : throw new SolverException(
                "The solver calls a feasible problem infeasible, even from a cold start. Look for values of extreme size, or try another solver."
            );
    }

    /// <inheritdoc/>
    public void Dispose() => session.Dispose();

    /// <summary>False if some column's bounds cross.</summary>
    private bool MoveBounds(double[] inputs)
    {
        for (var j = 0; j < bounds.Length; j++)
        {
            bounds[j] = (Program.Packed.Ranges[j].Lower, Program.Packed.Ranges[j].Upper, -1, -1);
        }

        Program.Packed.FillShifts(inputs, shifts);
        for (var i = 0; i < rows.Length; i++)
        {
            var (lower, upper, column, factor) = Program.Packed.Sides[i];
            lower = (lower - shifts[i]) / factor;
            upper = (upper - shifts[i]) / factor;
            if (rows[i] is { } kept)
            {
                kept.SetBounds(lower, upper);
                continue;
            }

            (lower, upper) = factor > 0 ? (lower, upper) : (upper, lower);
            ref var bound = ref bounds[column];
            if (lower > bound.Lower)
            {
                bound.Lower = lower;
                bound.LowerRow = i;
            }

            if (upper < bound.Upper)
            {
                bound.Upper = upper;
                bound.UpperRow = i;
            }
        }

        var consistent = true;
        for (var j = 0; j < bounds.Length; j++)
        {
            consistent &= bounds[j].Lower <= bounds[j].Upper + FeasibilityTolerance;
            model.Variables[j].SetBounds(bounds[j].Lower, Math.Max(bounds[j].Lower, bounds[j].Upper));
        }

        return consistent;
    }

    private double[] DualsOf(Solution solution)
    {
        var duals = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i] is { } row)
            {
                duals[i] = solution.Duals[row.Index];
            }
        }

        for (var j = 0; j < bounds.Length; j++)
        {
            var reducedCost = solution.ReducedCosts[j];
            var source = reducedCost > 0 ? bounds[j].LowerRow : bounds[j].UpperRow;
            if (source >= 0)
            {
                duals[source] = reducedCost / Program.Packed.Sides[source].Factor;
            }
        }

        return duals;
    }
}
