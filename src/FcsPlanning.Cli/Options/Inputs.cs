using System.Globalization;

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

    public static Option<string?> Checkpoint() =>
        new("--checkpoint")
        {
            Description = "Keep the state in this file, and go on from it if it exists.",
            HelpName = "FILE",
        };

    public static Option<double?> Price() =>
        new("--price")
        {
            Description = "What drivers pay for a kWh, to work out each station's subsidy.",
            HelpName = "AMOUNT",
        };

    /// <summary>The numbers that an option gives between commas; none if it is absent.</summary>
    public static double[] Numbers(ParseResult line, Option<string> option, string wanted)
    {
        return [.. (line.GetValue(option)?.Split(',') ?? []).Select(Number)];

        // A group such as 000 shows that the commas were meant to part thousands.
        double Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && text is not ['0', >= '0' and <= '9', _]
                ? number
                : throw new InputException(option.Name, $"'{text}' is not a number. Give {wanted}.");
    }

    public static Option<string[]> Rules(string purpose) =>
        new("--rule")
        {
            Description =
                $"{purpose}: afir-heavy-core-2030, nevi, nevi-70, 60km or 60km-400kw, then perhaps ,roads=CLASS ,from=PERIOD ,vehicle=CLASS. May be repeated.",
            HelpName = "RULE",
        };

    /// <summary>A file's plan, and the builder with the grid margins that the plan was made with.</summary>
    public static (PlannerBuilder Builder, Plan Plan) WithPlan(PlannerBuilder builder, string path, Terminal terminal)
    {
        var (plan, result) = ResultFile.LoadPlanOrResult(path);
        if (result?.AcSafety is { Solves: > 1 })
        {
            terminal.Say($"The plan is operated within the grid margins that {path} gives.");
        }

        return (builder.WithMarginsOf(result), plan);
    }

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
