using FcsPlanning.Solvers;

namespace FcsPlanning.Grid;

/// <summary>Turns the power that is drawn at the buses into constraints, and into what is bought from the main grid.</summary>
public interface IGridModel
{
    /// <summary>
    /// Whether it buys exactly the sum of the net demands, never less than nothing, and adds no cost. It may rule out whatever it
    /// likes. The bound for national networks needs this, and without it only the tree gives one.
    /// </summary>
    bool BuysNetDemand => false;

    /// <summary>Adds one step's continuous variables and constraints. It is called on several threads at a time.</summary>
    GridPurchase AddTo(GridStep grid);
}

/// <summary>One step of a feeder, as an <see cref="IGridModel"/> sees it. Lists follow <see cref="Feeder.Buses"/> and <see cref="Feeder.Branches"/>.</summary>
/// <param name="Model">Where variables and constraints go. Give them the same names in every step, and keep them near 1: MW rather than kW.</param>
/// <param name="Feeder">The feeder.</param>
/// <param name="NetDemandKw">By bus: its load and its stations' draw, less what is shed or fed in.</param>
/// <param name="NetDemandKvar">The same for reactive power.</param>
/// <param name="Upgraded">L, by branch: 1 if the line is upgraded, else 0.</param>
public sealed record GridStep(
    ModelScope Model,
    Feeder Feeder,
    IReadOnlyList<LinearExpression> NetDemandKw,
    IReadOnlyList<LinearExpression> NetDemandKvar,
    IReadOnlyList<LinearExpression> Upgraded
)
{
    /// <summary>False where a study lifts the voltage and line limits, to see how hard a plan would press on them.</summary>
    public bool HasLimits { get; init; } = true;
}

/// <summary>What a step of a grid comes to.</summary>
/// <param name="BoughtKw">The power that is bought at the case's price of energy; a negative amount is sold at it.</param>
public sealed record GridPurchase(LinearExpression BoughtKw)
{
    /// <summary>Any further cost, in currency an hour; a negative one is income.</summary>
    public LinearExpression CostPerHour { get; init; } = 0;
}
