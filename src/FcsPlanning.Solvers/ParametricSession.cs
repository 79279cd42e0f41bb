namespace FcsPlanning.Solvers;

/// <summary>A parametric program solved at given inputs.</summary>
/// <param name="IsFeasible">If not, <paramref name="Objective"/> is the least total violation of its rows.</param>
/// <param name="Objective">The optimal value.</param>
/// <param name="Values">The own columns.</param>
/// <param name="Duals">One per row of the program, those that act as bounds included.</param>
/// <param name="Minorant">A form in the inputs that meets <paramref name="Objective"/> here and lies at or below it everywhere.</param>
internal sealed record ParametricSolution(bool IsFeasible, double Objective, double[] Values, double[] Duals, LinearForm Minorant)
{
    public int Iterations { get; init; }
}

/// <summary>Solves one program again and again. Inputs only move bounds, so each solve starts from the last basis.</summary>
internal sealed class ParametricSession : IDisposable
{
    private readonly ISolver solver;
    private readonly Model model = new();
    private readonly ISolverSession session;
    private readonly Row?[] rows;
    private readonly (double Lower, double Upper, int LowerRow, int UpperRow)[] bounds;

    public ParametricSession(ISolver solver, ParametricProgram program)
    {
        (this.solver, Program) = (solver, program);
        Array.ForEach(program.Columns, column => model.AddVariable(column.LocalName));
        rows = Array.ConvertAll(program.Rows, row => row.IsBound ? null : model.Add(row.Name, row.Own, row.Lower, row.Upper));
        bounds = new (double, double, int, int)[program.Columns.Length];
        model.Minimize(program.OwnCost);
        session = solver.Open(model);
    }

    public ParametricProgram Program { get; private set; }

    /// <summary>Takes over another program with the same matrix, keeping the basis. False if the matrix differs.</summary>
    public bool TrySwitchTo(ParametricProgram other)
    {
        if (ReferenceEquals(other, Program))
        {
            return true;
        }

        if (other.Columns.Length != Program.Columns.Length || other.Rows.Length != Program.Rows.Length
            || !other.Rows.Zip(Program.Rows).All(pair => HaveSameTerms(pair.First.Own, pair.Second.Own)))
        {
            return false;
        }

        Program = other;
        model.Minimize(other.OwnCost);
        return true;
    }

    public ParametricSolution Solve(double[] inputs, CancellationToken cancellationToken)
    {
        if (MoveBounds(inputs))
        {
            var solution = session.SolveWithRetry(SolveOptions.Default, cancellationToken);
            if (solution.Status != SolveStatus.Infeasible)
            {
                var duals = DualsOf(solution.Required("an operating problem, even from a cold start"));
                var objective = solution.Objective + Program.InputCost.ValueAt(inputs);
                return new(true, objective, solution.Values, duals, Minorant(Program, Program.InputCost, duals, inputs, objective)) { Iterations = solution.Iterations };
            }
        }

        var violation = ElasticProgram.Solve(solver, Program, inputs, costWeight: 0, cancellationToken);
        return violation.Objective > 1e-7
            ? violation with { IsFeasible = false }
            : throw new SolverException("The solver calls a feasible problem infeasible, even from a cold start. Look for values of extreme size, or try another solver.");
    }

    public void Dispose() => session.Dispose();

    internal static LinearForm Minorant(ParametricProgram program, LinearForm inputCost, double[] duals, double[] inputs, double objective)
    {
        var slopes = FormBuilder.Rent().Add(inputCost);
        for (var i = 0; i < duals.Length; i++)
        {
            if (duals[i] != 0)
            {
                slopes.Add(program.Rows[i].Inputs, -duals[i]);
            }
        }

        var slope = slopes.Build().WithConstant(0);
        return slope.WithConstant(objective - slope.ValueAt(inputs));
    }

    private static bool HaveSameTerms(LinearForm a, LinearForm b) => a.Columns.SequenceEqual(b.Columns) && a.Coefficients.SequenceEqual(b.Coefficients);

    /// <summary>False if some column's bounds cross.</summary>
    private bool MoveBounds(double[] inputs)
    {
        for (var j = 0; j < bounds.Length; j++)
        {
            bounds[j] = (Program.Columns[j].Lower, Program.Columns[j].Upper, -1, -1);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            var row = Program.Rows[i];
            var shift = row.Inputs.ValueAt(inputs);
            if (rows[i] is { } kept)
            {
                kept.SetBounds(row.Lower - shift, row.Upper - shift);
                continue;
            }

            var factor = row.Own.Coefficients[0];
            var (lower, upper) = ((row.Lower - shift) / factor, (row.Upper - shift) / factor);
            (lower, upper) = factor > 0 ? (lower, upper) : (upper, lower);
            ref var bound = ref bounds[row.Own.Columns[0]];
            (bound.Lower, bound.LowerRow) = lower > bound.Lower ? (lower, i) : (bound.Lower, bound.LowerRow);
            (bound.Upper, bound.UpperRow) = upper < bound.Upper ? (upper, i) : (bound.Upper, bound.UpperRow);
        }

        var consistent = true;
        for (var j = 0; j < bounds.Length; j++)
        {
            consistent &= bounds[j].Lower <= bounds[j].Upper + 1e-7;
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
                duals[source] = reducedCost / Program.Rows[source].Own.Coefficients[0];
            }
        }

        return duals;
    }
}
