namespace FcsPlanning.Modeling;

/// <summary>
/// The detours of one period, in the operation that its worst distribution expects. Where they cost nothing, several operations
/// may be as cheap, and only <paramref name="ForcedShare"/> is the same in all of them.
/// </summary>
/// <param name="Period">The period, counted from 1.</param>
/// <param name="TripsPerYear">The electric trips that leave their main route.</param>
/// <param name="Share">Their share of the electric trips that need a charge.</param>
/// <param name="ExtraKmPerYear">The km that they drive beyond their main routes'.</param>
/// <param name="ForcedShare">The share, by vehicles a day, of the trips that can be driven only on another route.</param>
public sealed record PeriodDetours(
    int Period,
    double TripsPerYear,
    double Share,
    double ExtraKmPerYear,
    double ForcedShare
);

/// <summary>
/// How a plan was made to hold under AC power flow. The result's cost and bound are those of the linear model within the margins:
/// a plan that holds with smaller margins may cost less, though never less than <paramref name="BoundWithoutMargins"/> in that model.
/// </summary>
/// <param name="Holds">Whether its dispatch breaks no limit in any step of any scenario. False if time or the rounds ran out.</param>
/// <param name="Margins">What the linear model kept free of the limits.</param>
/// <param name="Solves">How many solves it took.</param>
/// <param name="CostWithoutMargins">The cost of the first plan, which had no margins.</param>
/// <param name="BoundWithoutMargins">The bound of that solve, which holds for the case as it is written.</param>
public sealed record AcSafety(
    bool Holds,
    GridMargins Margins,
    int Solves,
    double CostWithoutMargins,
    double? BoundWithoutMargins = null
);

/// <summary>What the spacing rules add to the total, from a second solve without them.</summary>
/// <param name="Cost">The plan's cost, less that of the best plan that was found without them.</param>
/// <param name="CostWithoutRules">The cost of that plan.</param>
/// <param name="AtLeast">The least that they can add, given the gaps of both solves.</param>
/// <param name="AtMost">The most; null if the second solve has no bound.</param>
public sealed record RuleCost(double Cost, double CostWithoutRules, double AtLeast, double? AtMost = null);
