namespace FcsPlanning.Modeling;

/// <summary>Everything that a plan is made from. It mirrors the case file; derive a what-if with <c>with</c>.</summary>
public sealed record PlanningCase
{
    /// <summary>A short name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>What the case is, and where its data come from.</summary>
    public string? Description { get; init; }

    /// <summary>The planning periods.</summary>
    public required Horizon Horizon { get; init; }

    /// <summary>The electric vehicle.</summary>
    public required Vehicle Vehicle { get; init; }

    /// <summary>The price of energy, and the penalties.</summary>
    public Prices Prices { get; init; } = new();

    /// <summary>What a station costs and holds, unless its site says otherwise.</summary>
    public StationDesign Station { get; init; } = new();

    /// <summary>How EVs spread.</summary>
    public required Adoption Adoption { get; init; }

    /// <summary>Names and places of road nodes. A node need not be listed.</summary>
    public IReadOnlyList<Node> Nodes { get; init; } = [];

    /// <summary>The road network.</summary>
    public required IReadOnlyList<Road> Roads { get; init; }

    /// <summary>Where a station may stand.</summary>
    public required IReadOnlyList<Site> Sites { get; init; }

    /// <summary>The traffic.</summary>
    public required IReadOnlyList<Trip> Trips { get; init; }

    /// <summary>The distribution grid.</summary>
    public required PowerGrid Grid { get; init; }

    /// <summary>The days that stand for a year.</summary>
    public required IReadOnlyList<Day> Days { get; init; }
}

/// <summary>The planning periods.</summary>
/// <param name="Periods">How many there are.</param>
/// <param name="YearsPerPeriod">The length of each.</param>
/// <param name="InterestRate">The yearly rate, such as 0.06.</param>
public sealed record Horizon(int Periods, int YearsPerPeriod, double InterestRate)
{
    /// <summary>The factor on all traffic.</summary>
    public PerPeriod TrafficGrowth { get; init; } = 1;

    /// <summary>The factor on all grid loads.</summary>
    public PerPeriod LoadGrowth { get; init; } = 1;

    /// <summary>The most that the new assets of a period may cost, at their full prices; null for no limit.</summary>
    public PerPeriod? CapitalBudget { get; init; }

    /// <summary>D(γ): the present value of one unit a year throughout a period, counted from 1.</summary>
    public double Weight(int period) =>
        Enumerable
            .Range((period - 1) * YearsPerPeriod + 1, YearsPerPeriod)
            .Sum(year => Math.Pow(1 + InterestRate, -year));

    /// <summary>The yearly rent of an asset.</summary>
    public double Rent(double price, double lifeYears) =>
        InterestRate < 1e-9 ? price / lifeYears : price * InterestRate / (1 - Math.Pow(1 + InterestRate, -lifeYears));
}

/// <summary>The electric vehicle.</summary>
/// <param name="RangeKm">Its range on a full battery.</param>
/// <param name="Reserve">The share of the battery that drivers never use.</param>
/// <param name="KwhPerKm">Its consumption.</param>
public sealed record Vehicle(double RangeKm, double Reserve, double KwhPerKm)
{
    /// <summary>Whether it leaves its origin full. If not, the trip repeats for ever on highway charging alone.</summary>
    public bool StartsFull { get; init; } = true;

    /// <summary>Whether a site passed on both legs is two stops, each refilling only what was used since the last charge.</summary>
    public bool SeparateStops { get; init; }

    internal double UsableRangeKm => RangeKm * (1 - Reserve);
}

/// <summary>The price of energy, and the penalties.</summary>
public sealed record Prices
{
    /// <summary>Energy from the main grid, before a day's <c>price</c> profile.</summary>
    public double EnergyPerKwh { get; init; } = 0.094;

    /// <summary>The penalty for charging that is wanted and not given.</summary>
    public double UnservedPerKwh { get; init; } = 100;

    /// <summary>The penalty for generation that is cut back.</summary>
    public double CurtailmentPerKwh { get; init; } = 30;

    /// <summary>The penalty for grid load that is shed.</summary>
    public double SheddingPerKwh { get; init; } = 50;
}
