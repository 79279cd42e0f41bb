using System.Security.Cryptography;
using System.Text;
using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>What makes one run the same as another: the case and all options that shape the answer. Threads, workers and time limits do not.</summary>
internal static class RunIdentity
{
    public static Dictionary<string, string> Of(PlannerBuilder builder, string command)
    {
        var (formulation, settings) = (builder.Formulation, builder.Settings);
        object[] parts =
        [
            formulation.Ambiguity,
            formulation.Support,
            formulation.Diffusion,
            .. formulation.Investments,
            .. formulation.Operations,
        ];
        return new()
        {
            ["command"] = command,
            ["case"] = $"{builder.Case.Name} ({Hash(CaseFile.ToJson(builder.Case))[..16]})".TrimStart(),
            ["variant"] = formulation.Variant,
            ["solar"] = formulation.Solar ? "yes" : "no",
            ["storage"] = formulation.Storage ? "yes" : "no",
            ["components"] = string.Join(
                ", ",
                parts.Where(part => part.GetType().Assembly != typeof(MomentSet).Assembly).Select(Describe)
            ),
            ["engine"] =
                settings.Strategy.GetType().Name
                + (settings.Strategy is Benders.BendersStrategy { AssumeNothing: true } ? ", assuming nothing" : ""),
            ["solver"] = settings.Solver.ToString() ?? "",
            ["gap"] = Invariant($"{settings.RelativeGap}"),
        };
    }

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public static void Require(
        Dictionary<string, string> wanted,
        IReadOnlyDictionary<string, string> stored,
        string path,
        string kind
    )
    {
        var differences = wanted
            .Where(item => stored.GetValueOrDefault(item.Key) != item.Value)
            .Select(item => $"its {item.Key} is '{stored.GetValueOrDefault(item.Key)}', not '{item.Value}'")
            .ToList();
        if (differences.Count > 0)
        {
            throw new InputException(
                path,
                $"This {kind} belongs to another run: {string.Join("; ", differences)}. It is left as it is. Use the same case and options, or another file."
            );
        }
    }

    // A record's text holds its settings, in the current culture.
    private static string? Describe(object part)
    {
        var culture = Thread.CurrentThread.CurrentCulture;
        try
        {
            Thread.CurrentThread.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
            return part.ToString();
        }
        finally
        {
            Thread.CurrentThread.CurrentCulture = culture;
        }
    }
}
