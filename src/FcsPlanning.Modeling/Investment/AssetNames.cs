namespace FcsPlanning.Modeling;

/// <summary>The names of the built-in assets, for <see cref="InvestmentStage.Stock"/> and <see cref="OperatingDay.Stock"/>.</summary>
public static class AssetNames
{
    /// <summary>x: 1 if a station stands at a site, else 0.</summary>
    public const string Station = "station";

    /// <summary>z: the chargers at a site.</summary>
    public const string Chargers = "chargers";

    /// <summary>P: the solar panels at a site, in kW.</summary>
    public const string Solar = "solar";

    /// <summary>E: the battery at a site, in kWh.</summary>
    public const string Storage = "storage";

    /// <summary>S: the substation extension at a site, in kVA.</summary>
    public const string Substation = "substation";

    /// <summary>L: 1 if a line is upgraded, else 0.</summary>
    public const string LineUpgrade = "upgrade";

    private const string Pool = "pool";

    /// <summary>z of one class of vehicles; <see cref="Chargers"/> for the default class, which null stands for.</summary>
    public static string ChargersOf(string? vehicle) => vehicle is null ? Chargers : $"{Chargers}:{vehicle}";

    /// <summary>1 if a class's pool of chargers is open at a site, else 0. Only a case with several classes has it.</summary>
    public static string PoolOf(string? vehicle) => vehicle is null ? $"{Pool}:" : $"{Pool}:{vehicle}";
}
