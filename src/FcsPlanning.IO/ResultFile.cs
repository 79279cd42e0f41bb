namespace FcsPlanning.IO;

/// <summary>Reads and writes result files.</summary>
public static class ResultFile
{
    /// <summary>Reads a whole result. Fields that other programs added are ignored.</summary>
    /// <exception cref="InputException">The file is missing or is not a result.</exception>
    public static PlanningResult Load(string path) =>
        JsonFormat.Read<PlanningResult>(TextFile.Read(path), path, forgivesUnknownFields: true);

    /// <summary>Reads the plan of a result file, or of a file that holds nothing else.</summary>
    /// <exception cref="InputException">The file is missing or has no plan.</exception>
    public static Plan LoadPlan(string path) => LoadPlanOrResult(path).Plan;

    /// <summary>Writes a file, whole or not at all.</summary>
    public static void Save(PlanningResult result, string path) => JsonFormat.Save(path, result);

    /// <summary>The text of a result file.</summary>
    public static string ToJson(PlanningResult result) => JsonFormat.Write(result);

    /// <summary>The plan, and the rest of the result if the file has it.</summary>
    /// <exception cref="InputException">The file is missing or has no plan.</exception>
    public static (Plan Plan, PlanningResult? Result) LoadPlanOrResult(string path)
    {
        using var document = JsonFormat.Parse(TextFile.Read(path), path);
        var root = document.RootElement;
        if (!root.TryGetProperty("plan", out var periods))
        {
            throw new InputException(
                path,
                "It has no field 'plan'. Give a result file, or one like {\"plan\": [{\"period\": 1, \"stations\": [...]}]}."
            );
        }

        // A misspelt field of a typed plan would silently be zero, so the plan is read strictly.
        var plan = JsonFormat.Read<Plan>(periods, "plan");
        var isWhole =
            root.TryGetProperty("variant", out _)
            && root.TryGetProperty("status", out _)
            && root.TryGetProperty("totalCost", out _);
        return (plan, isWhole ? JsonFormat.Read<PlanningResult>(root, "", forgivesUnknownFields: true) : null);
    }
}
