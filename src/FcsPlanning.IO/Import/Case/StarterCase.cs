namespace FcsPlanning.IO;

/// <summary>The small synthetic case that <c>init</c> writes, and that an import starts from.</summary>
public static class StarterCase
{
    /// <summary>The name under which the case's file looks for its schema.</summary>
    public const string SchemaName = "case.schema.json";

    internal static string Text
    {
        get
        {
            using var reader = new StreamReader(
                typeof(StarterCase).Assembly.GetManifestResourceStream("starter.json")!
            );
            return reader.ReadToEnd();
        }
    }

    /// <summary>The case.</summary>
    public static PlanningCase Load() => CaseFile.Parse(Text);

    /// <summary>Writes it with comments, to be edited, and its schema beside it.</summary>
    /// <exception cref="InputException">The file exists, or cannot be written.</exception>
    public static void Save(string path)
    {
        AtomicFile.CheckWritable(path);
        if (File.Exists(path))
        {
            throw new InputException(path, "It exists already, and is left as it is. Give another name.");
        }

        AtomicFile.WriteText(Path.Combine(Path.GetDirectoryName(path) ?? "", SchemaName), writer =>
            writer.Write(CaseFile.Schema)
        );
        AtomicFile.WriteText(path, writer => writer.Write(Text));
    }
}
