namespace FcsPlanning;

/// <summary>How many of the plans that are nearly as cheap have a station at a site in the last period.</summary>
public enum Opened
{
    /// <summary>Every one: the site is a safe bet.</summary>
    Always,

    /// <summary>None.</summary>
    Never,

    /// <summary>Some do and some do not: it is a free choice.</summary>
    Sometimes,

    /// <summary>The search ended before it could tell.</summary>
    Undecided,
}

/// <summary>Which sites the plans that cost at most (1 + slack) times a given one agree on.</summary>
/// <param name="Slack">The share by which they may be dearer.</param>
/// <param name="Cost">The cost of the given plan.</param>
/// <param name="Sites">Every site of the case.</param>
/// <param name="Witnesses">Plans within that cost. The first is the given one.</param>
public sealed record Alternatives(
    double Slack,
    double Cost,
    IReadOnlyList<SiteChoice> Sites,
    IReadOnlyList<Witness> Witnesses
);

/// <summary>A plan that shows a choice to be possible.</summary>
/// <param name="TotalCost">Its true cost.</param>
/// <param name="Plan">The plan.</param>
public sealed record Witness(double TotalCost, Plan Plan);

/// <summary>What the nearly cheapest plans do with one site.</summary>
/// <param name="Node">The site.</param>
/// <param name="Opened">The answer.</param>
public sealed record SiteChoice(string Node, Opened Opened)
{
    /// <summary>The place in <see cref="Alternatives.Witnesses"/> of a plan with a station here; null if none is known.</summary>
    public int? OpenIn { get; init; }

    /// <summary>The same for a plan without one.</summary>
    public int? ClosedIn { get; init; }

    /// <summary>For a site of the given plan, what doing without it comes to; null for any other, or if time ran out first.</summary>
    public Replacement? Without { get; init; }
}

/// <summary>The best plan that was found without one of a plan's sites.</summary>
/// <param name="IsPossible">False if it is proven that no plan can do without the site.</param>
/// <param name="ReplacedBy">The sites that it opens and the given plan does not. With none, the other stations take the traffic.</param>
/// <param name="ExtraCost">What it costs beyond the given plan.</param>
/// <param name="ExtraCostAtLeast">The least that any such plan does; null if no bound was proven.</param>
public sealed record Replacement(
    bool IsPossible,
    IReadOnlyList<string> ReplacedBy,
    double? ExtraCost = null,
    double? ExtraCostAtLeast = null
);
