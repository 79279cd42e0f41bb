namespace FcsPlanning.Cli;

/// <summary>Arguments and options that several commands share.</summary>
internal static class Inputs
{
    public static Argument<string> Case() => new("CASE") { Description = "The case file." };

    public static Argument<string> Result() =>
        new("RESULT") { Description = "A result file, or a file with only a plan." };

    public static Option<string?> Out(string description, bool required = false) =>
        new("--out")
        {
            Description = description,
            HelpName = "FILE",
            Required = required,
        };

    public static Option<string?> Csv() =>
        new("--csv") { Description = "A folder for CSV tables.", HelpName = "FOLDER" };

    public static PlannerBuilder Builder(ParseResult line, Argument<string> caseFile) =>
        FcsPlanner.For(CaseFile.Load(line.GetRequiredValue(caseFile)));

    public static void IfGiven(string? value, Action<string> use)
    {
        if (value is not null)
        {
            use(value);
        }
    }

    /// <summary>An output folder, made before the work begins.</summary>
    public static string? Folder(string? path)
    {
        IfGiven(path, AtomicFile.CreateFolder);
        return path;
    }

    public static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name)
        {
            Description = description,
            DefaultValueFactory = _ => choices[0],
        }.AcceptOnlyFromAmong(choices);

    /// <summary>The path of an output file, checked before the work begins and never one of the command's own inputs.</summary>
    public static string? Writable(string? path, params string?[] inputs)
    {
        if (path is not null)
        {
            AtomicFile.CheckWritable(path, inputs);
        }

        return path;
    }
}
