namespace FcsPlanning.Modeling;

/// <summary>What a station costs and holds. The defaults are the paper's.</summary>
public sealed record StationDesign
{
    /// <summary>The price of a station without its chargers.</summary>
    public double Cost { get; init; } = 1_630_000;

    /// <summary>The years over which it is paid off.</summary>
    public double LifeYears { get; init; } = 10;

    /// <summary>Its chargers.</summary>
    public ChargerDesign Charger { get; init; } = new();

    /// <summary>How many vehicles its chargers serve.</summary>
    public ServiceLevel Service { get; init; } = new();

    /// <summary>Its solar panels.</summary>
    public SolarDesign Solar { get; init; } = new();

    /// <summary>Its battery.</summary>
    public StorageDesign Storage { get; init; } = new();

    /// <summary>Its grid connection.</summary>
    public SubstationDesign Substation { get; init; } = new();

    /// <summary>The grid connections that can be had. A station holds one of them in place of a substation; null or empty for none.</summary>
    public IReadOnlyList<GridConnection>? Connections { get; init; }

    /// <summary>The substation extension that so many chargers need; none where a connection takes its place.</summary>
    public double SubstationFor(double chargers) => SubstationForKw(Charger.Kw * chargers);

    internal double SubstationForKw(double chargerKw) =>
        Connections is { Count: > 0 } ? 0 : Math.Max(0, chargerKw - Substation.SpareKva);

    /// <summary>The connections from the smallest to the largest.</summary>
    internal GridConnection[] ConnectionSteps => [.. (Connections ?? []).OrderBy(connection => connection.Kw)];
}

/// <summary>A charger.</summary>
public sealed record ChargerDesign
{
    /// <summary>Its power.</summary>
    public double Kw { get; init; } = 120;

    /// <summary>The share of the energy drawn that reaches the battery.</summary>
    public double Efficiency { get; init; } = 0.92;

    /// <summary>Its price.</summary>
    public double Cost { get; init; } = 100_000;

    /// <summary>The years over which it is paid off.</summary>
    public double LifeYears { get; init; } = 8;

    /// <summary>The fewest at an open station.</summary>
    public int Min { get; init; } = 4;

    /// <summary>The most at a station.</summary>
    public int Max { get; init; } = 90;
}

/// <summary>The service curve g(z). Give one of the two; with neither, the mean wait is 10 minutes.</summary>
public sealed record ServiceLevel
{
    /// <summary>The corners of the curve.</summary>
    public IReadOnlyList<(double Chargers, double VehiclesPerHour)>? Breakpoints { get; init; }

    /// <summary>The mean wait that the station's queue must keep.</summary>
    public double? MaxMeanWaitMinutes { get; init; }
}

/// <summary>Solar panels at a station.</summary>
public sealed record SolarDesign
{
    /// <summary>Their price.</summary>
    public double CostPerKw { get; init; } = 883;

    /// <summary>The most at a station.</summary>
    public double MaxKw { get; init; } = 6000;

    /// <summary>The years over which they are paid off.</summary>
    public double LifeYears { get; init; } = 10;
}

/// <summary>A battery at a station.</summary>
public sealed record StorageDesign
{
    /// <summary>Its price.</summary>
    public double CostPerKwh { get; init; } = 300;

    /// <summary>The most at a station.</summary>
    public double MaxKwh { get; init; } = 3000;

    /// <summary>The years over which it is paid off.</summary>
    public double LifeYears { get; init; } = 10;

    /// <summary>The highest charging power, in kW per kWh installed.</summary>
    public double ChargeRate { get; init; } = 0.4;

    /// <summary>The highest discharging power, in kW per kWh installed.</summary>
    public double DischargeRate { get; init; } = 0.5;

    /// <summary>The share of the energy drawn that is stored.</summary>
    public double ChargeEfficiency { get; init; } = 0.95;

    /// <summary>The share of the energy taken out that is delivered.</summary>
    public double DischargeEfficiency { get; init; } = 0.95;
}

/// <summary>One size of grid connection. It is paid off over <see cref="SubstationDesign.LifeYears"/>.</summary>
/// <param name="Kw">The most that a station may draw through it.</param>
/// <param name="Cost">Its whole price. A station that moves up to it pays the difference.</param>
public sealed record GridConnection(double Kw, double Cost)
{
    /// <summary>The first period in which it can be had.</summary>
    public int AvailableFrom { get; init; } = 1;
}

/// <summary>A station's substation, which must carry all its chargers at once.</summary>
public sealed record SubstationDesign
{
    /// <summary>The capacity that is there for free.</summary>
    public double SpareKva { get; init; } = 10_000;

    /// <summary>The price of more.</summary>
    public double CostPerKva { get; init; } = 788;

    /// <summary>The years over which that is paid off.</summary>
    public double LifeYears { get; init; } = 20;
}
