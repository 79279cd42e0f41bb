namespace FcsPlanning;

/// <summary>Coverage against the capital budget.</summary>
/// <param name="Points">From the smallest budget to the largest.</param>
/// <param name="Entries">The sites that any point opens, in the order in which they enter.</param>
/// <param name="LostPerTrip">The price of a lost trip in all its costs.</param>
public sealed record Frontier(
    IReadOnlyList<FrontierPoint> Points,
    IReadOnlyList<SiteEntry> Entries,
    double LostPerTrip
);

/// <summary>The cheapest plan that was found within one budget.</summary>
/// <param name="Budget">The most that the new assets of each period may cost.</param>
/// <param name="Result">The plan, with its coverage and its gap; null if there is none.</param>
/// <param name="Capital">What its new assets cost over all periods, at their full prices.</param>
/// <param name="NoPlan">Why there is none.</param>
public sealed record FrontierPoint(
    double Budget,
    PlanningResult? Result = null,
    double? Capital = null,
    string? NoPlan = null
);

/// <summary>When a site enters the plans, by what stands in their last period.</summary>
/// <param name="Node">The site.</param>
/// <param name="FirstBudget">The smallest budget whose plan opens it.</param>
/// <param name="StaysFrom">The smallest from which all plans do; null if that of the largest does not.</param>
public sealed record SiteEntry(string Node, double FirstBudget, double? StaysFrom = null);
