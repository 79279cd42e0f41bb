namespace FcsPlanning.Solvers;

/// <summary>A named constraint of a <see cref="Model"/>: Lower ≤ Terms ≤ Upper.</summary>
public sealed class Row
{
    internal Row(ModelScope scope, string name, int index, LinearForm terms, double lower, double upper)
    {
        Scope = scope;
        LocalName = name;
        Index = index;
        Terms = terms;
        SetBounds(lower, upper);
    }

    /// <summary>The name, led by those of its scopes.</summary>
    public string Name => Scope.Qualify(LocalName);

    /// <summary>The position in <see cref="Model.Rows"/>, or −1 once removed.</summary>
    public int Index { get; internal set; }

    /// <summary>The variable terms. Constants have been moved into the bounds.</summary>
    public LinearForm Terms { get; }

    /// <summary>The lower bound, or minus infinity.</summary>
    public double Lower { get; private set; }

    /// <summary>The upper bound, or infinity.</summary>
    public double Upper { get; private set; }

    internal ModelScope Scope { get; }

    internal string LocalName { get; }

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
