namespace FcsPlanning.Solvers;

/// <summary>A linear or mixed-integer minimisation problem. One thread at a time may change it.</summary>
public sealed class Model : ModelScope
{
    private readonly List<Variable> variables = [];
    private readonly List<Row> rows = [];

    /// <summary>The columns, in the order added.</summary>
    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>The rows, in the order added.</summary>
    public IReadOnlyList<Row> Rows => rows;

    /// <summary>What is minimised.</summary>
    public LinearForm Objective { get; private set; } = LinearForm.Zero;

    /// <summary>Replaces the objective. To maximise, negate it.</summary>
    public void Minimize(LinearExpression objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        Minimize(objective.ToForm(this));
    }

    /// <summary>Removes rows; those that stay keep their order.</summary>
    public void Remove(IEnumerable<Row> unwanted)
    {
        var doomed = unwanted.ToList();
        if (doomed.Find(row => !ReferenceEquals(row.Scope.Model, this)) is { } stranger)
        {
            throw new ArgumentException($"Row '{stranger}' belongs to another model.", nameof(unwanted));
        }

        doomed.ForEach(row => row.Index = -1);
        rows.RemoveAll(row => row.Index < 0);
        for (var i = 0; i < rows.Count; i++)
        {
            rows[i].Index = i;
        }
    }

    /// <summary>Replaces the objective by a form in this model's columns.</summary>
    public void Minimize(LinearForm objective)
    {
        RequireColumns("objective", objective);
        Bounds.RequireFinite("objective", objective);
        Objective = objective;
    }

    internal void RequireColumns(string name, LinearForm form)
    {
        ArgumentNullException.ThrowIfNull(form);
        if (form.Columns.ContainsAnyExceptInRange(0, Math.Max(0, variables.Count - 1)) || form.Count > variables.Count)
        {
            throw new ArgumentException(
                $"'{name}' has a column that the model lacks. Use a form of this model, or of the one that it was copied from.",
                nameof(form)
            );
        }
    }

    /// <summary>A model with the same columns, in the same places, and the same rows and objective.</summary>
    public Model Copy()
    {
        var copy = new Model();
        variables.ForEach(variable =>
            copy.Append(copy, variable.Name, variable.Lower, variable.Upper, variable.IsInteger)
        );
        rows.ForEach(row => copy.Add(row.Name, row.Terms, row.Lower, row.Upper));
        copy.Objective = Objective;
        return copy;
    }

    /// <summary>The index of one of this model's variables.</summary>
    /// <exception cref="ArgumentException">It belongs to another model.</exception>
    public int ColumnOf(Variable variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return ReferenceEquals(variable.Scope.Model, this)
            ? variable.Index
            : throw new ArgumentException(
                $"Variable '{variable}' belongs to another model. Use the variables of the model that you are adding to, or that was solved."
            );
    }

    internal Variable Append(ModelScope scope, string name, double lower, double upper, bool isInteger)
    {
        variables.Add(new Variable(scope, name, variables.Count, lower, upper, isInteger));
        return variables[^1];
    }

    internal Row Append(ModelScope scope, string name, LinearForm form, double lower, double upper)
    {
        Bounds.RequireFinite(name, form);
        var terms = form.Constant == 0 ? form : form.WithConstant(0);
        rows.Add(new Row(scope, name, rows.Count, terms, lower - form.Constant, upper - form.Constant));
        return rows[^1];
    }
}
