using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>Reads and writes studies as JSON. Each file is written whole or not at all.</summary>
public static class StudyFile
{
    /// <summary>Writes a plan's assessment.</summary>
    public static void Save(Assessment assessment, string path) => JsonFile.Save(assessment, path);

    /// <summary>Writes a comparison.</summary>
    public static void Save(Comparison comparison, string path) => JsonFile.Save(comparison, path);

    /// <summary>Writes a sweep.</summary>
    public static void Save(Sweep sweep, string path) => JsonFile.Save(sweep, path);

    /// <summary>Writes the alternatives to a plan.</summary>
    public static void Save(Alternatives alternatives, string path) => JsonFile.Save(alternatives, path);

    /// <summary>Writes a frontier.</summary>
    public static void Save(Frontier frontier, string path) => JsonFile.Save(frontier, path);

    /// <summary>Writes the stations' business case.</summary>
    public static void Save(BusinessCase business, string path) => JsonFile.Save(business, path);

    /// <summary>Reads alternatives.</summary>
    /// <exception cref="InputException">The file is missing or is of another kind.</exception>
    public static Alternatives LoadAlternatives(string path) =>
        JsonFile.Load<Alternatives>(path, "study of alternatives");

    /// <summary>Reads a frontier.</summary>
    /// <exception cref="InputException">The file is missing or is of another kind.</exception>
    public static Frontier LoadFrontier(string path) => JsonFile.Load<Frontier>(path, "frontier");

    /// <summary>Reads a comparison.</summary>
    /// <exception cref="InputException">The file is missing or is not a comparison.</exception>
    public static Comparison LoadComparison(string path) => JsonFile.Load<Comparison>(path, "comparison");

    /// <summary>Reads a sweep.</summary>
    /// <exception cref="InputException">The file is missing or is not a sweep.</exception>
    public static Sweep LoadSweep(string path) => JsonFile.Load<Sweep>(path, "sweep");
}
