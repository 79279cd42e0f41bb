namespace FcsPlanning.IO;

/// <summary>What a MATPOWER file does not say.</summary>
public sealed record MatpowerOptions
{
    /// <summary>The impedance of a kilometre of line, from which lengths are estimated.</summary>
    public double OhmPerKm { get; init; } = 0.4;

    /// <summary>The rating of lines that have none; null leaves them without a limit.</summary>
    public double? RatingKva { get; init; }

    /// <summary>Whether the file gives power per phase and voltage to neutral, rather than the usual three-phase figures.</summary>
    public bool IsPerPhase { get; init; }
}

/// <summary>Reads a radial feeder from a MATPOWER case file of format 2, with the conversions at its end.</summary>
public static class Matpower
{
    /// <summary>Reads a file. Open ties are left out, and all impedances are referred to the most common voltage level.</summary>
    /// <exception cref="InputException">A statement is not understood, or the grid has a loop or an island.</exception>
    public static Imported<PowerGrid> Read(string path, MatpowerOptions? options = null) =>
        Parse(TextFile.ReadCommented(path), path, options ?? new MatpowerOptions());

    internal static Imported<PowerGrid> Parse(string text, string name, MatpowerOptions options)
    {
        FaultList faults = [];
        faults.Positive("ohm per km", options.OhmPerKm);
        faults.Positive("rating", options.RatingKva);
        faults.ThrowIfAny();
        var (grid, notes) = new MatpowerGrid(new MatlabScript(text, name), options).Build();
        List<string> hints =
            !options.IsPerPhase && text.Contains("single-phase MW", StringComparison.OrdinalIgnoreCase)
                ?
                [
                    "A comment speaks of single-phase MW, but the figures were taken as they stand. Use --per-phase to convert them.",
                ]
                : [];
        return new(grid, [.. hints.Concat(notes).Select(note => $"{name}: {note}")]);
    }
}
