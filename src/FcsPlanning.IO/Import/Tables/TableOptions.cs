namespace FcsPlanning.IO;

/// <summary>Settles what a table leaves open. Each is needed only if a message asks for it.</summary>
public sealed record TableOptions
{
    /// <summary>The encoding of files that are neither UTF-8 nor UTF-16, such as <c>windows-1252</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether the decimal mark is a comma; null goes by the numbers in the file.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether a date such as 01/02/2024 starts with its day; null goes by the dates in the file.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>The unit of lengths whose header names none.</summary>
    public LengthUnit? LengthUnit { get; init; }

    /// <summary>The unit of powers and energies whose header names none.</summary>
    public PowerUnit? PowerUnit { get; init; }

    /// <summary>The unit of resistances and reactances whose header names none.</summary>
    public ImpedanceUnit? ImpedanceUnit { get; init; }

    /// <summary>The base of impedances that are per unit.</summary>
    public double? BaseMva { get; init; }

    /// <summary>The sheet of a workbook, or the layer of a GeoPackage; null takes the only one that fits.</summary>
    public string? Sheet { get; init; }

    /// <summary>For a header as a file has it, the one to read it as, such as <c>length (km)</c> for <c>Strecke</c>.</summary>
    public IReadOnlyDictionary<string, string> ReadAs { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>Keeps only the rows that have this value under this header.</summary>
    public (string Header, string Value)? Where { get; init; }

    /// <summary>The coordinate system of files that name none: a code such as <c>EPSG:25832</c>, or the path of a <c>.prj</c> file.</summary>
    public string? Crs { get; init; }

    /// <summary>Reads further map formats, and converts projected coordinates. The package FcsPlanning.Maps has one.</summary>
    public IMapFormats? Maps { get; init; }

    /// <summary>The classes of road to keep; none keeps all, or OpenStreetMap's motorways and trunk roads.</summary>
    internal IReadOnlyList<string> RoadClasses { get; init; } = [];

    /// <summary>Whether no length of a road counts as absurd, as where the user scales them.</summary>
    internal bool AllowsAnyLength { get; init; }

    internal MapContent MapContent { get; init; } = MapContent.Other;
}

/// <summary>A unit of power, with its units of reactive power, apparent power and energy.</summary>
public enum PowerUnit
{
    /// <summary>kW, kvar, kVA and kWh.</summary>
    Kw,

    /// <summary>MW, Mvar, MVA and MWh.</summary>
    Mw,
}

/// <summary>A unit of impedance.</summary>
public enum ImpedanceUnit
{
    /// <summary>Ohms for the whole line.</summary>
    Ohm,

    /// <summary>Ohms for each km of it.</summary>
    OhmPerKm,

    /// <summary>Per unit, on the grid's voltage and <see cref="TableOptions.BaseMva"/>.</summary>
    PerUnit,
}
