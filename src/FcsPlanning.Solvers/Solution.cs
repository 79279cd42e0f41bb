namespace FcsPlanning.Solvers;

/// <summary>What a solve found.</summary>
public sealed class Solution
{
    private readonly double[]? values;
    private readonly double[]? duals;
    private readonly double[]? reducedCosts;

    /// <summary>For solver adapters. The solution takes over the arrays.</summary>
    /// <param name="status">How the solve ended.</param>
    /// <param name="objective">The objective at <paramref name="values"/>, or infinity without them.</param>
    /// <param name="bound">A proven lower bound, or minus infinity.</param>
    /// <param name="values">A feasible point, one number per column, if one was found.</param>
    /// <param name="duals">One number per row, for an optimal LP.</param>
    /// <param name="reducedCosts">One number per column, for an optimal LP.</param>
    public Solution(
        SolveStatus status,
        double objective,
        double bound,
        double[]? values,
        double[]? duals,
        double[]? reducedCosts
    )
    {
        Status = status;
        Objective = objective;
        Bound = bound;
        this.values = values;
        this.duals = duals;
        this.reducedCosts = reducedCosts;
    }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>The objective of the point found, or infinity.</summary>
    public double Objective { get; }

    /// <summary>A lower bound on the optimum.</summary>
    public double Bound { get; }

    /// <summary>Whether a feasible point was found.</summary>
    public bool HasValues => values is not null;

    /// <summary>The simplex iterations that an LP took, where the solver tells: a clock that is the same on every run.</summary>
    public int Iterations { get; init; }

    /// <summary>The model that was solved, where the solver tells.</summary>
    public Model? Model { get; init; }

    /// <summary>One value per column. The array is this solution's own, and no solver uses it again.</summary>
    /// <exception cref="InvalidOperationException">No point was found.</exception>
    public double[] Values =>
        values
        ?? throw new InvalidOperationException(
            $"The solve ended as {Status} with no solution. Check {nameof(HasValues)} first."
        );

    /// <summary>One dual value per row, of an LP that was solved to optimality.</summary>
    public double[] Duals => duals ?? throw NoDuals();

    /// <summary>One reduced cost per column, of such an LP.</summary>
    public double[] ReducedCosts => reducedCosts ?? throw NoDuals();

    /// <summary>The value of a variable or expression.</summary>
    /// <exception cref="ArgumentException">It belongs to another model.</exception>
    public double this[LinearExpression expression]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(expression);
            return expression is Variable variable
                ? Values[ColumnOf(variable)]
                : expression.ToForm(Model).ValueAt(Values);
        }
    }

    /// <summary>The rise in the objective per unit rise of the row's binding bound.</summary>
    public double Dual(Row row)
    {
        ArgumentNullException.ThrowIfNull(row);
        return Model is null || ReferenceEquals(row.Scope.Model, Model)
            ? Duals[row.Index]
            : throw new ArgumentException(
                $"Row '{row}' belongs to another model than the one that was solved.",
                nameof(row)
            );
    }

    /// <summary>The rise in the objective per unit rise of the variable's binding bound.</summary>
    public double ReducedCost(Variable variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return ReducedCosts[ColumnOf(variable)];
    }

    /// <summary>For solver adapters: a solve that ended with no point.</summary>
    public static Solution Without(SolveStatus status, double bound = double.NegativeInfinity, int iterations = 0) =>
        new(status, double.PositiveInfinity, bound, null, null, null) { Iterations = iterations };

    /// <summary>This solution, if it is optimal.</summary>
    /// <param name="problem">What was solved, for the message.</param>
    /// <exception cref="SolverException">It is not.</exception>
    public Solution Required(string problem) =>
        Status == SolveStatus.Optimal
            ? this
            : throw new SolverException(
                $"The solver ended as {Status} on {problem}. Look for prices or limits of extreme size, or try another solver."
            );

    private int ColumnOf(Variable variable) => Model?.ColumnOf(variable) ?? variable.Index;

    private InvalidOperationException NoDuals() =>
        new($"Only an LP solved to optimality has duals; this solve ended as {Status}.");
}
