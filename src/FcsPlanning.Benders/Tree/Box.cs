namespace FcsPlanning.Benders;

/// <summary>A range for each tally.</summary>
internal sealed record Box(double[] Lower, double[] Upper);

/// <summary>A range for one tally, on top of earlier ones.</summary>
internal sealed record Restriction(Restriction? Earlier, int Tally, double Lower, double Upper);

/// <summary>A part of the search space, and a bound on the cost of its plans.</summary>
internal sealed record TreeNode(Restriction? Restrictions, double Bound)
{
    /// <summary>The siting at which its operating LPs were last checked.</summary>
    public string? CheckedSiting { get; init; }

    /// <summary>How often a plan from it has been priced without closing it.</summary>
    public int Pricings { get; init; }

    /// <summary>A guess at where good plans lie. It is followed to one leaf, and has no part in the bound.</summary>
    public bool IsHint { get; init; }

    public TreeNode Within(int tally, double lower, double upper) => this with { Restrictions = new Restriction(Restrictions, tally, lower, upper), Pricings = 0 };

    public TreeNode AtLeast(double bound) => this with { Bound = Math.Max(Bound, bound) };
}
