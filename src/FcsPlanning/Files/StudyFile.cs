using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>Reads and writes studies as JSON. Each file is written whole or not at all.</summary>
public static class StudyFile
{
    /// <summary>Writes a plan's assessment.</summary>
    public static void Save(Assessment assessment, string path) => JsonFormat.Save(path, assessment);

    /// <summary>Writes a comparison.</summary>
    public static void Save(Comparison comparison, string path) => JsonFormat.Save(path, comparison);

    /// <summary>Writes a sweep.</summary>
    public static void Save(Sweep sweep, string path) => JsonFormat.Save(path, sweep);

    /// <summary>Reads a comparison.</summary>
    /// <exception cref="InputException">The file is missing or is not a comparison.</exception>
    public static Comparison LoadComparison(string path) => Load<Comparison>(path, "comparison");

    /// <summary>Reads a sweep.</summary>
    /// <exception cref="InputException">The file is missing or is not a sweep.</exception>
    public static Sweep LoadSweep(string path) => Load<Sweep>(path, "sweep");

    private static T Load<T>(string path, string kind)
    {
        using var document = JsonFormat.Parse(TextFile.Read(path), path);
        try
        {
            return JsonFormat.Read<T>(document.RootElement, "", forgivesUnknownFields: true);
        }
        catch (InputException error)
        {
            throw new InputException(
                path,
                $"It is not a {kind} file, and is left as it is ({error.Faults[0].Item} does not fit). Give a file that a {kind} wrote."
            );
        }
    }
}
