namespace FcsPlanning.Solvers;

/// <summary>A named part of a model, such as one hour. What is added here goes into the model under that name.</summary>
public class ModelScope
{
    private readonly string prefix;

    private protected ModelScope()
    {
        Model = (Model)this;
        prefix = "";
    }

    private ModelScope(Model model, string prefix)
    {
        Model = model;
        this.prefix = prefix;
    }

    internal Model Model { get; }

    /// <summary>A part within this one.</summary>
    public ModelScope Within(string name) => new(Model, $"{prefix}{name}.");

    /// <summary>Adds a continuous variable, by default one that is at least zero.</summary>
    public Variable AddVariable(string name, double lower = 0, double upper = double.PositiveInfinity) =>
        Model.Append(this, name, lower, upper, isInteger: false);

    /// <summary>Adds a variable that takes whole numbers.</summary>
    public Variable AddInteger(string name, double lower, double upper) =>
        Model.Append(this, name, lower, upper, isInteger: true);

    /// <summary>Adds a variable that is 0 or 1.</summary>
    public Variable AddBinary(string name) => AddInteger(name, 0, 1);

    /// <summary>Adds one constraint.</summary>
    public Row Add(string name, Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        return Add(name, constraint.Expression.ToForm(Model), constraint.Lower, constraint.Upper);
    }

    /// <summary>Adds one constraint per item, each named <c>family[item]</c>.</summary>
    public IReadOnlyList<Row> Add<T>(string family, IEnumerable<T> items, Func<T, Constraint> constraint) =>
        [.. items.Select(item => Add(Invariant($"{family}[{item}]"), constraint(item)))];

    /// <summary>Adds the constraint lower ≤ form ≤ upper, for a form in the model's columns.</summary>
    public Row Add(string name, LinearForm form, double lower, double upper)
    {
        Model.RequireColumns(name, form);
        return Model.Append(this, name, form, lower, upper);
    }

    /// <summary>A form in the model's columns as an expression. A form of the model that this one was copied from will do.</summary>
    public LinearExpression ExpressionOf(LinearForm form)
    {
        Model.RequireColumns(nameof(form), form);
        return LinearExpression.Of(Model, form);
    }

    /// <summary>Gathers the terms of an expression.</summary>
    /// <exception cref="ArgumentException">It has a variable of another model.</exception>
    public LinearForm FormOf(LinearExpression expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        return expression.ToForm(Model);
    }

    internal string Qualify(string name) => prefix + name;
}
