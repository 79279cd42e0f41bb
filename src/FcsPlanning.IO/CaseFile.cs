namespace FcsPlanning.IO;

/// <summary>Reads and writes case files. Comments, trailing commas, a byte-order mark and UTF-16 are accepted.</summary>
public static class CaseFile
{
    /// <summary>The JSON Schema of a case file, for completion in editors.</summary>
    public static string Schema => CaseSchema.Create();

    /// <summary>Reads a file. Whether the case can be planned is checked when a planner is built.</summary>
    /// <exception cref="InputException">The file is missing or is not a case.</exception>
    public static PlanningCase Load(string path) => JsonFormat.Read<PlanningCase>(TextFile.Read(path), path);

    /// <summary>Reads the text of a case file.</summary>
    /// <exception cref="InputException">It is not a case.</exception>
    public static PlanningCase Parse(string json) => JsonFormat.Read<PlanningCase>(json, "case");

    /// <summary>Writes a file, whole or not at all.</summary>
    public static void Save(PlanningCase planning, string path) => JsonFormat.Save(path, planning);

    /// <summary>The text of a case file.</summary>
    public static string ToJson(PlanningCase planning) => JsonFormat.Write(planning);
}
