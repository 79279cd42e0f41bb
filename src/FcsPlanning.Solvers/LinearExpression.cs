using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace FcsPlanning.Solvers;

/// <summary>
/// An immutable sum of variables and a constant. Operators only link their operands, and the terms are gathered once,
/// so a sum of any length takes linear time. Comparing two expressions gives a <see cref="Constraint"/>.
/// </summary>
public abstract class LinearExpression
{
    [ThreadStatic]
    private static Stack<(LinearExpression Node, double Factor)>? pendingOfThread;

    private protected LinearExpression() { }

    /// <summary>The expression with no terms.</summary>
    public static LinearExpression Zero { get; } = new ConstantNode(0);

    /// <summary>A constant.</summary>
    public static implicit operator LinearExpression(double value) => new ConstantNode(value);

    /// <summary>The sum.</summary>
    public static LinearExpression operator +(LinearExpression left, LinearExpression right) =>
        new SumNode([left, right]);

    /// <summary>The difference.</summary>
    public static LinearExpression operator -(LinearExpression left, LinearExpression right) =>
        new SumNode([left, -right]);

    /// <summary>The negation.</summary>
    public static LinearExpression operator -(LinearExpression value) => new ScaledNode(-1, value);

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(double factor, LinearExpression value) => new ScaledNode(factor, value);

    /// <summary>A multiple.</summary>
    public static LinearExpression operator *(LinearExpression value, double factor) => new ScaledNode(factor, value);

    /// <summary>A fraction.</summary>
    public static LinearExpression operator /(LinearExpression value, double divisor) =>
        new ScaledNode(1 / divisor, value);

    /// <summary>The constraint left ≤ right.</summary>
    public static Constraint operator <=(LinearExpression left, LinearExpression right) =>
        new(left - right, double.NegativeInfinity, 0);

    /// <summary>The constraint left ≥ right.</summary>
    public static Constraint operator >=(LinearExpression left, LinearExpression right) =>
        new(left - right, 0, double.PositiveInfinity);

    /// <summary>The constraint left = right. To test for null, write <c>is null</c>.</summary>
    public static Constraint operator ==(LinearExpression left, LinearExpression right) => new(left - right, 0, 0);

    /// <summary>Not a linear constraint; C# demands it beside <c>==</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [Obsolete("A linear model cannot say 'not equal'. To test for null, write 'is not null'.", error: true)]
    public static Constraint operator !=(LinearExpression left, LinearExpression right) =>
        throw new NotSupportedException();

    /// <summary>The constraint lower ≤ this ≤ upper.</summary>
    public Constraint Between(double lower, double upper) => new(this, lower, upper);

    /// <summary>Gathers the terms, one per variable.</summary>
    public LinearForm ToForm() => ToForm(owner: null);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    internal static LinearExpression SumOf(LinearExpression[] parts) => new SumNode(parts);

    /// <summary>A form in a model's columns, whose terms need no gathering again.</summary>
    internal static LinearExpression Of(Model model, LinearForm form) =>
        form.Count == 0 ? form.Constant : new FormNode(model, form);

    internal LinearForm ToForm(Model? owner)
    {
        var sum = new FormBuilder();
        // A stack of our own, since `total += term` in a loop nests as deep as the loop is long.
        var pending = pendingOfThread ??= new();
        pending.Clear();
        pending.Push((this, 1));
        while (pending.TryPop(out var next))
        {
            switch (next.Node)
            {
                case Variable variable:
                    owner ??= variable.Scope.Model;
                    sum.Add(owner.ColumnOf(variable), next.Factor);
                    break;
                case ConstantNode constant:
                    sum.Constant += next.Factor * constant.Value;
                    break;
                case FormNode gathered:
                    owner ??= gathered.Model;
                    owner.ColumnOf(gathered.Model.Variables[gathered.Form.Columns[0]]);
                    sum.Add(gathered.Form, next.Factor);
                    break;
                case ScaledNode scaled:
                    pending.Push((scaled.Inner, next.Factor * scaled.Factor));
                    break;
                case SumNode { Parts: var parts }:
                    for (var i = parts.Length - 1; i >= 0; i--)
                    {
                        pending.Push((parts[i], next.Factor));
                    }

                    break;
                default:
                    throw new ArgumentException("An expression holds a null term.");
            }
        }

        return sum.Build();
    }

    private sealed class ConstantNode(double value) : LinearExpression
    {
        public double Value => value;
    }

    private sealed class FormNode(Model model, LinearForm form) : LinearExpression
    {
        public Model Model => model;

        public LinearForm Form => form;
    }

    private sealed class ScaledNode(double factor, LinearExpression inner) : LinearExpression
    {
        public double Factor => factor;

        public LinearExpression Inner => inner;
    }

    private sealed class SumNode(LinearExpression[] parts) : LinearExpression
    {
        public LinearExpression[] Parts => parts;
    }
}
