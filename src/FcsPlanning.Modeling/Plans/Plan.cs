namespace FcsPlanning.Modeling;

/// <summary>What stands in each period.</summary>
/// <param name="Periods">One entry per period.</param>
public sealed record Plan(IReadOnlyList<PeriodPlan> Periods);

/// <summary>What stands in one period, whenever it was built.</summary>
/// <param name="Period">The period, counted from 1.</param>
/// <param name="Stations">The stations.</param>
public sealed record PeriodPlan(int Period, IReadOnlyList<StationPlan> Stations)
{
    /// <summary>The ids of the upgraded lines.</summary>
    public IReadOnlyList<string> UpgradedLines { get; init; } = [];

    /// <summary>The assets of users' components; null if there is none.</summary>
    public IReadOnlyList<AssetPlan>? Assets { get; init; }

    /// <summary>What stands before any plan, as period 0.</summary>
    public static PeriodPlan Existing(PlanningCase planning)
    {
        ArgumentNullException.ThrowIfNull(planning);
        var stations =
            from site in planning.Sites
            let existing = site.Existing
            where existing is not null
            select new StationPlan(
                site.Node,
                existing.Chargers,
                existing.SolarKw,
                existing.StorageKwh,
                existing.SubstationKva
            );
        return new PeriodPlan(0, [.. stations])
        {
            UpgradedLines = [.. planning.Grid.Lines.Where(line => line.Upgraded).Select(line => line.Id)],
        };
    }
}

/// <summary>A station.</summary>
/// <param name="Node">Its site.</param>
/// <param name="Chargers">Its chargers for the default class of vehicles.</param>
/// <param name="SolarKw">Its solar panels.</param>
/// <param name="StorageKwh">Its battery.</param>
/// <param name="SubstationKva">Its substation extension, beyond the spare capacity.</param>
public sealed record StationPlan(
    string Node,
    int Chargers,
    double SolarKw = 0,
    double StorageKwh = 0,
    double SubstationKva = 0
)
{
    /// <summary>The size of the connection that it holds; null where the site has no connections.</summary>
    public double? ConnectionKw { get; init; }

    /// <summary>The most that it may draw in this period; null where there is no demand charge.</summary>
    public double? ContractedKw { get; init; }

    /// <summary>Its chargers by the name of each further class that has an open pool here; null if there is none.</summary>
    public IReadOnlyDictionary<string, int>? ChargersFor { get; init; }

    /// <summary>Its chargers of all classes.</summary>
    [JsonIgnore]
    public int AllChargers => Chargers + (ChargersFor?.Values.Sum() ?? 0);

    /// <summary>Its chargers of one class, or of the default class for null. Null if a further class has no open pool here.</summary>
    public int? ChargersOf(string? vehicle)
    {
        if (vehicle is null)
        {
            return Chargers;
        }

        return ChargersFor is not null && ChargersFor.TryGetValue(vehicle, out var count) ? count : null;
    }
}

/// <summary>The stock of a user's <see cref="Asset"/>.</summary>
/// <param name="Name">The asset.</param>
/// <param name="Place">Where it stands.</param>
/// <param name="Amount">How much of it.</param>
public sealed record AssetPlan(string Name, string Place, double Amount);
