namespace FcsPlanning.Benders;

/// <summary>A copy of a master's present rows with most columns held at an optimum: small enough to hand to the solver as a MIP.</summary>
internal sealed class RestrictedMaster
{
    private readonly Model model = new();
    private readonly double[] held;

    // By the master's column; null for one that is held.
    private readonly Variable?[] columns;

    /// <param name="lp">The master, at a node.</param>
    /// <param name="optimum">That node's optimum.</param>
    /// <param name="period">The one period whose windows stay free.</param>
    public RestrictedMaster(MasterModel lp, double[] optimum, int period)
    {
        held = optimum;
        var isHeld = new bool[optimum.Length];
        foreach (var (_, block) in lp.Windows.Where(window => window.Key.Subproblem.Period != period))
        {
            isHeld.AsSpan(block.Columns).Fill(true);
        }

        columns = [.. lp.Model.Variables.Select(Copy)];
        foreach (var row in lp.Model.Rows.Where(row => row.Lower != WorstCaseRows.OutOfReach))
        {
            if (Restricted(row.Terms) is { Count: > 0 } terms)
            {
                model.Add(row.Name, terms, row.Lower, row.Upper);
            }
        }

        // Rounding moves the optimum, so bounds that have long been idle may bind again.
        var free = lp.Windows.Where(window => window.Key.Subproblem.Period == period);
        foreach (
            var bound in free.SelectMany(window => window.Value.Bounds).Where(bound => lp.Lazy.Find(bound) is null)
        )
        {
            if (Restricted(bound.Form) is { Count: > 0 } terms)
            {
                model.Add("moving_bound", terms, bound.Lower, bound.Upper);
            }
        }

        model.Minimize(Restricted(lp.Model.Objective));

        Variable? Copy(Variable column) =>
            isHeld[column.Index] || column.Lower == column.Upper
                ? null
                : model.AddVariable(column.Name, column.Lower, column.Upper);
    }

    public int Size => model.Variables.Count + model.Rows.Count;

    /// <summary>The best point that the solver finds with some columns whole, in the master's columns; null if it finds none.</summary>
    public (double[] Values, double Cost)? Solve(
        IEnumerable<int> whole,
        ISolver solver,
        SolveOptions options,
        CancellationToken cancellationToken,
        out int iterations
    )
    {
        foreach (var column in whole.Select(index => columns[index]).OfType<Variable>())
        {
            column.IsInteger = true;
        }

        using var session = solver.Open(model);
        var solution = session.Solve(options, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        iterations = solution.Iterations;
        return solution.HasValues
            ? (
                [.. columns.Select((column, j) => column is null ? held[j] : solution.Values[column.Index])],
                solution.Objective
            )
            : null;
    }

    private LinearForm Restricted(LinearForm form)
    {
        var restricted = new FormBuilder { Constant = form.Constant };
        foreach (var (j, coefficient) in form.Terms)
        {
            if (columns[j] is { } column)
            {
                restricted.Add(column.Index, coefficient);
            }
            else
            {
                restricted.Constant += coefficient * held[j];
            }
        }

        return restricted.Build();
    }
}
