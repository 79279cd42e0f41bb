namespace FcsPlanning.Benders;

/// <summary>A point of a restricted master, in the master's columns, and what the rows at hand take it to cost.</summary>
internal sealed record WholePoint(double[] Values, double Cost);

/// <summary>A copy of a master's present rows with most columns held at an optimum: small enough to hand to the solver as a MIP.</summary>
internal sealed class RestrictedMaster
{
    private readonly double[] optimum;

    // By the master's column; null for one that is held.
    private readonly Variable?[] columns;

    /// <param name="lp">The master, at a node.</param>
    /// <param name="optimum">That node's optimum.</param>
    /// <param name="period">The one period whose windows stay free.</param>
    /// <param name="whole">The columns that become integer.</param>
    public RestrictedMaster(MasterModel lp, double[] optimum, int period, IEnumerable<int> whole)
    {
        this.optimum = optimum;
        var windows = lp.Windows.ToLookup(window => window.Key.Subproblem.Period == period, window => window.Value);
        columns = CopyColumns(lp.Model, held: windows[false]);
        foreach (var column in whole.Select(index => columns[index]).OfType<Variable>())
        {
            column.IsInteger = true;
        }

        foreach (var row in lp.Model.Rows.Where(row => row.Lower != WorstCaseRows.OutOfReach))
        {
            CopyRow(row.Name, row.Terms, row.Lower, row.Upper);
        }

        // Rounding moves the optimum, so bounds that have long been idle may bind again.
        foreach (
            var bound in windows[true].SelectMany(window => window.Bounds).Where(bound => lp.Lazy.Find(bound) is null)
        )
        {
            CopyRow("moving_bound", bound.Form, bound.Lower, bound.Upper);
        }

        Model.Minimize(Restricted(lp.Model.Objective));
    }

    public Model Model { get; } = new();

    public double[] InMasterColumns(Solution solution) =>
        [.. columns.Select((column, j) => column is null ? optimum[j] : solution.Values[column.Index])];

    private Variable?[] CopyColumns(Model master, IEnumerable<MasterBlock> held)
    {
        bool[] isHeld = [.. master.Variables.Select(column => column.Lower == column.Upper)];
        foreach (var window in held)
        {
            isHeld.AsSpan(window.Columns).Fill(true);
        }

        return
        [
            .. master.Variables.Select(column =>
                isHeld[column.Index] ? null : Model.AddVariable(column.Name, column.Lower, column.Upper)
            ),
        ];
    }

    private void CopyRow(string name, LinearForm form, double lower, double upper)
    {
        var terms = Restricted(form);
        if (terms.Count > 0)
        {
            Model.Add(name, terms, lower, upper);
        }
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
                restricted.Constant += coefficient * optimum[j];
            }
        }

        return restricted.Build();
    }
}
