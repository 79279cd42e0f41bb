namespace FcsPlanning.Cli;

/// <summary>The small synthetic case that <c>init</c> writes, and that an import starts from.</summary>
internal static class StarterCase
{
    public const string SchemaName = "case.schema.json";

    public static string Text
    {
        get
        {
            using var reader = new StreamReader(
                typeof(StarterCase).Assembly.GetManifestResourceStream("starter.json")!
            );
            return reader.ReadToEnd();
        }
    }

    public static PlanningCase Load() => CaseFile.Parse(Text);
}
