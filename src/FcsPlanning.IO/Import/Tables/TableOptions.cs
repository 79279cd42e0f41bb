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

    /// <summary>The sheet of a workbook; null takes the only one that fits.</summary>
    public string? Sheet { get; init; }
}
