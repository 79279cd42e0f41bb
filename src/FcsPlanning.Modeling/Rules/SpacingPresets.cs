namespace FcsPlanning.Modeling;

/// <summary>The vehicles that a target of the AFIR is for.</summary>
public enum AfirVehicles
{
    /// <summary>Cars and vans: Article 3(4).</summary>
    Light,

    /// <summary>Trucks and buses: Article 4(1).</summary>
    Heavy,
}

/// <summary>The parts of the trans-European road network, TEN-T.</summary>
public enum AfirNetwork
{
    /// <summary>The core network.</summary>
    Core,

    /// <summary>The rest of the comprehensive network.</summary>
    Comprehensive,
}

/// <summary>
/// Spacing rules with the figures of laws. A preset checks the spacing and a station's total power. It does not check the power of
/// single chargers, the distance from an exit, or any exemption. Set <see cref="SpacingRule.RoadClass"/> to the roads that the law covers.
/// </summary>
public static class SpacingPresets
{
    private const double KmPerMile = 1.609344;

    // 23 CFR 680.106(b) and (d)(1): four ports that give 150 kW each at the same time.
    private const double NeviKw = 4 * 150;

    // Regulation (EU) 2023/1804. The power is for one direction of travel, and the share is of the network's length.
    private static readonly AfirTarget[] AfirTargets =
    [
        new(AfirVehicles.Light, AfirNetwork.Core, 2025, SpacingKm: 60, Kw: 400),
        new(AfirVehicles.Light, AfirNetwork.Core, 2027, SpacingKm: 60, Kw: 600),
        new(AfirVehicles.Light, AfirNetwork.Comprehensive, 2027, SpacingKm: 60, Kw: 300, Percent: 50),
        new(AfirVehicles.Light, AfirNetwork.Comprehensive, 2030, SpacingKm: 60, Kw: 300),
        new(AfirVehicles.Light, AfirNetwork.Comprehensive, 2035, SpacingKm: 60, Kw: 600),
        new(AfirVehicles.Heavy, AfirNetwork.Core, 2025, SpacingKm: 120, Kw: 1400, Percent: 15),
        new(AfirVehicles.Heavy, AfirNetwork.Core, 2027, SpacingKm: 120, Kw: 2800, Percent: 50),
        new(AfirVehicles.Heavy, AfirNetwork.Core, 2030, SpacingKm: 60, Kw: 3600),
        new(AfirVehicles.Heavy, AfirNetwork.Comprehensive, 2025, SpacingKm: 120, Kw: 1400, Percent: 15),
        new(AfirVehicles.Heavy, AfirNetwork.Comprehensive, 2027, SpacingKm: 120, Kw: 1400, Percent: 50),
        new(AfirVehicles.Heavy, AfirNetwork.Comprehensive, 2030, SpacingKm: 100, Kw: 1500),
    ];

    /// <summary>
    /// The EU's Alternative Fuels Infrastructure Regulation. Where it asks for only a share of the network, the rule's name says so.
    /// The rule itself still asks for all of its roads, and <see cref="Compliance"/> gives the share.
    /// </summary>
    /// <param name="vehicles">Light or heavy.</param>
    /// <param name="network">Core or comprehensive.</param>
    /// <param name="year">The rule is the last target that is due by the end of this year.</param>
    /// <param name="servesBothDirections">Whether one station stands for both sides of the road, and so needs the power of both.</param>
    /// <exception cref="InputException">No target is due by then.</exception>
    public static SpacingRule Afir(AfirVehicles vehicles, AfirNetwork network, int year, bool servesBothDirections)
    {
        var targets = Array.FindAll(AfirTargets, target => target.Vehicles == vehicles && target.Network == network);
        if (Array.FindLast(targets, target => target.Year <= year) is not { } due)
        {
            var years = string.Join(", ", targets.Select(target => target.Year));
            throw new InputException(
                "AFIR",
                Invariant($"No target for these vehicles and roads is due by {year}. Use one of: {years}.")
            );
        }

        var share = due.Percent < 100 ? Invariant($" (the law asks it of {due.Percent}% of the length)") : "";
        return new SpacingRule(Invariant($"AFIR {vehicles} {network} {due.Year}{share}"), due.SpacingKm)
        {
            MinKw = servesBothDirections ? 2 * due.Kw : due.Kw,
        };
    }

    /// <summary>A corridor of the US National Electric Vehicle Infrastructure programme.</summary>
    /// <param name="miles">The spacing. Fifty miles is the programme's guidance, from which a state may depart.</param>
    public static SpacingRule Nevi(double miles = 50) =>
        new(Invariant($"NEVI {miles} miles"), miles * KmPerMile) { MinKw = NeviKw };

    private sealed record AfirTarget(
        AfirVehicles Vehicles,
        AfirNetwork Network,
        int Year,
        double SpacingKm,
        double Kw,
        int Percent = 100
    );
}
