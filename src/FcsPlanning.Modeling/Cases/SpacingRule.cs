namespace FcsPlanning.Modeling;

/// <summary>A law on the spacing of stations: every point of its roads lies within half the spacing of a station that is strong enough.</summary>
/// <param name="Name">Its name in messages and results.</param>
/// <param name="MaxSpacingKm">The longest distance between two such stations, by road.</param>
public sealed record SpacingRule(string Name, double MaxSpacingKm)
{
    // A station of exactly the power that is asked for must count, whatever the rounding of the quotient.
    private const double QuotientRounding = 1e-9;

    /// <summary>The least power of a station's chargers together.</summary>
    public double MinKw { get; init; }

    /// <summary>The first period in which it holds.</summary>
    public int From { get; init; } = 1;

    /// <summary>The <see cref="Road.Class"/> of its roads; null for all roads.</summary>
    public string? RoadClass { get; init; }

    /// <summary>The class of vehicles whose chargers count; null for the default class, or for any station if <see cref="MinKw"/> is 0.</summary>
    public string? Vehicle { get; init; }

    internal bool AcceptsAnyStation => Vehicle is null && MinKw == 0;

    internal bool AppliesTo(Road road) => RoadClass is null || road.Class == RoadClass;

    internal double ChargersOf(double chargerKw) => Math.Ceiling(MinKw / chargerKw - QuotientRounding) + 0.0;
}
