namespace FcsPlanning.Benders;

/// <summary>A range for each tally.</summary>
internal sealed record Box(double[] Lower, double[] Upper);

/// <summary>A range for one tally, on top of earlier ones.</summary>
internal sealed record Restriction(Restriction? Earlier, int Tally, double Lower, double Upper);

/// <summary>A part of the search space, and a bound on the cost of its plans.</summary>
internal sealed record TreeNode(Restriction? Restrictions, double Bound)
{
    /// <summary>Beyond this many checks in a row, what is still missed is rounding.</summary>
    public const int MostChecks = 200;

    public static TreeNode Root { get; } = new(null, double.NegativeInfinity);

    /// <summary>The siting at which its operating LPs were last checked.</summary>
    public string? CheckedSiting { get; init; }

    /// <summary>How often a plan from it has been priced without closing it.</summary>
    public int Pricings { get; init; }

    /// <summary>The splits above it that left both halves open.</summary>
    public int Forks { get; init; }

    /// <summary>Whether it or an ancestor has had the least counts of stations on all routes raised.</summary>
    public bool HasRaisedCounts { get; init; }

    /// <summary>How often the operating LPs have sent it back to the master.</summary>
    public int Checks { get; init; }

    /// <summary>A wider box whose ambiguity sets stand in for its own. That spares a hasty dive many pivots, and only weakens its bound.</summary>
    public Box? SetsOf { get; init; }

    public TreeNode Within(int tally, double lower, double upper) =>
        this with
        {
            Restrictions = new Restriction(Restrictions, tally, lower, upper),
            Pricings = 0,
            Checks = 0,
        };

    public TreeNode AtLeast(double bound) => this with { Bound = Math.Max(Bound, bound) };
}
