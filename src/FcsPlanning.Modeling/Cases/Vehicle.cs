namespace FcsPlanning.Modeling;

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

    /// <summary>The share of the usable range on board at the start of a trip that does not repeat.</summary>
    public double StartCharge { get; init; } = 1;

    /// <summary>The share of the usable range that must be left at the end of such a trip.</summary>
    public double EndCharge { get; init; }

    /// <summary>The share by which a route may be longer than the shortest; null if a trip keeps to that one.</summary>
    public double? Detour { get; init; }

    /// <summary>The most routes that a trip chooses from, with <see cref="Detour"/>.</summary>
    public int MaxRoutes { get; init; } = 3;

    /// <summary>For one of <see cref="PlanningCase.Vehicles"/>, its chargers; null for the same kind as the default class has.</summary>
    public ChargerDesign? Charger { get; init; }

    /// <summary>For one of <see cref="PlanningCase.Vehicles"/>, how many its chargers serve; null for the station's figures.</summary>
    public ServiceLevel? Service { get; init; }

    internal double UsableRangeKm => RangeKm * (1 - Reserve);

    internal DrivingRange Range => new(RangeKm, UsableRangeKm, StartCharge * UsableRangeKm, EndCharge * UsableRangeKm);

    internal Journey Drive(RoundTrip roundTrip) =>
        StartsFull
            ? roundTrip.DrivenWith(Range, repeats: false)
            : roundTrip.DrivenWith(Range with { AtStartKm = UsableRangeKm, AtEndKm = 0 }, repeats: true);
}
