namespace FcsPlanning.Solvers;

/// <summary>A named column of a <see cref="Model"/>.</summary>
public sealed class Variable : LinearExpression
{
    internal Variable(ModelScope scope, string name, int index, double lower, double upper, bool isInteger)
    {
        Scope = scope;
        LocalName = name;
        Index = index;
        IsInteger = isInteger;
        SetBounds(lower, upper);
    }

    /// <summary>The name, led by those of its scopes.</summary>
    public string Name => Scope.Qualify(LocalName);

    /// <summary>The position in <see cref="Model.Variables"/>.</summary>
    public int Index { get; }

    /// <summary>The lower bound, or minus infinity.</summary>
    public double Lower { get; private set; }

    /// <summary>The upper bound, or infinity.</summary>
    public double Upper { get; private set; }

    /// <summary>Whether only whole numbers are allowed.</summary>
    public bool IsInteger { get; set; }

    /// <summary>The part of the model that it was added to.</summary>
    public ModelScope Scope { get; }

    /// <summary>The name within that part.</summary>
    public string LocalName { get; }

    /// <summary>Changes the bounds; an open session sees them at its next solve.</summary>
    public void SetBounds(double lower, double upper)
    {
        if (!Bounds.AreNumbers(lower, upper))
        {
            throw Bounds.Fault(Name, lower, upper);
        }

        Lower = lower;
        Upper = upper;
    }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
