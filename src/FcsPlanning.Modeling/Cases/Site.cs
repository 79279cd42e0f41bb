namespace FcsPlanning.Modeling;

/// <summary>A place where a station may stand. A cost or limit left at null is that of <see cref="PlanningCase.Station"/>.</summary>
/// <param name="Node">Its road node, which is also its id.</param>
/// <param name="Bus">The bus that feeds it; empty if it buys for itself.</param>
public sealed record Site(string Node, string Bus)
{
    /// <summary>A site on no feeder, which buys its own draw and cannot export.</summary>
    /// <param name="node">Its road node, which is also its id.</param>
    [JsonConstructor]
    public Site(string node)
        : this(node, "") { }

    /// <summary>The profile of each day that gives its solar output.</summary>
    public string Profile { get; init; } = "solar";

    /// <summary>The station that already stands here, and pays no rent.</summary>
    public ExistingStation? Existing { get; init; }

    /// <summary>The period from which a station must stand here.</summary>
    public int? ForcedFrom { get; init; }

    /// <summary>The first period in which a station may stand here.</summary>
    public int? AvailableFrom { get; init; }

    /// <summary>The price of the station.</summary>
    public double? Cost { get; init; }

    /// <summary>The price of a charger.</summary>
    public double? ChargerCost { get; init; }

    /// <summary>The fewest chargers.</summary>
    public int? MinChargers { get; init; }

    /// <summary>The most chargers.</summary>
    public int? MaxChargers { get; init; }

    /// <summary>The price of solar panels.</summary>
    public double? SolarCostPerKw { get; init; }

    /// <summary>The most solar.</summary>
    public double? MaxSolarKw { get; init; }

    /// <summary>The price of storage.</summary>
    public double? StorageCostPerKwh { get; init; }

    /// <summary>The most storage.</summary>
    public double? MaxStorageKwh { get; init; }

    /// <summary>The substation capacity that is there for free.</summary>
    public double? SpareKva { get; init; }

    /// <summary>The price of more substation capacity.</summary>
    public double? SubstationCostPerKva { get; init; }

    /// <summary>The grid connections that can be had here. With an empty list, the site has a substation instead.</summary>
    public IReadOnlyList<GridConnection>? Connections { get; init; }

    /// <summary>Whether it is on a feeder.</summary>
    [JsonIgnore]
    public bool HasBus => !string.IsNullOrEmpty(Bus);

    /// <summary>The common design with this site's own figures in it.</summary>
    public StationDesign Adapt(StationDesign common)
    {
        ArgumentNullException.ThrowIfNull(common);
        return common with
        {
            Cost = Cost ?? common.Cost,
            Connections = Connections ?? common.Connections,
            Charger = common.Charger with
            {
                Cost = ChargerCost ?? common.Charger.Cost,
                Min = MinChargers ?? common.Charger.Min,
                Max = MaxChargers ?? common.Charger.Max,
            },
            Solar = common.Solar with
            {
                CostPerKw = SolarCostPerKw ?? common.Solar.CostPerKw,
                MaxKw = MaxSolarKw ?? common.Solar.MaxKw,
            },
            Storage = common.Storage with
            {
                CostPerKwh = StorageCostPerKwh ?? common.Storage.CostPerKwh,
                MaxKwh = MaxStorageKwh ?? common.Storage.MaxKwh,
            },
            Substation = common.Substation with
            {
                SpareKva = SpareKva ?? common.Substation.SpareKva,
                CostPerKva = SubstationCostPerKva ?? common.Substation.CostPerKva,
            },
        };
    }

    internal bool MustStand(int period) => Existing is not null || period >= ForcedFrom;

    /// <summary>A station needs both the site and, where the site has any, one of its connections.</summary>
    internal bool MayStand(int period, StationDesign common)
    {
        var connections = Connections ?? common.Connections ?? [];
        return period >= (AvailableFrom ?? 1)
            && (connections.Count == 0 || connections.Any(connection => period >= connection.AvailableFrom));
    }
}

/// <summary>What already stands at a site.</summary>
/// <param name="Chargers">Its chargers.</param>
/// <param name="SolarKw">Its solar panels.</param>
/// <param name="StorageKwh">Its battery.</param>
/// <param name="SubstationKva">Its substation extension, beyond the spare capacity.</param>
public sealed record ExistingStation(
    int Chargers = 0,
    double SolarKw = 0,
    double StorageKwh = 0,
    double SubstationKva = 0
);
