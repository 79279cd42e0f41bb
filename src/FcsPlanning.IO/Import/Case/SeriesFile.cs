namespace FcsPlanning.IO;

/// <summary>A file with an hourly series. All but its name are needed only where the file does not say.</summary>
/// <param name="File">The table.</param>
public sealed record SeriesFile(string File)
{
    /// <summary>The headers of the columns to add up, or <c>all</c>; null where only one can be meant.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The header of its stamps, or those of its date and its hour; null finds them by their content.</summary>
    public IReadOnlyList<string>? TimeColumns { get; init; }

    /// <summary>The clock of its stamps: <c>UTC</c>, an offset such as <c>+10</c>, or a name such as <c>Europe/Berlin</c>.</summary>
    public string? Zone { get; init; }

    /// <summary>Whether a stamp is the end of the time that its reading stands for, and not the start.</summary>
    public bool? StampsMarkEnds { get; init; }

    /// <summary>Keeps only the rows that have this value under this header.</summary>
    public (string Header, string Value)? Where { get; init; }
}
