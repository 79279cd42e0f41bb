using System.Security.Cryptography;
using System.Text;
using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>What makes one run the same as another: the case and all options that shape the answer. Threads, workers and time limits do not.</summary>
internal static class RunIdentity
{
    /// <summary>The fingerprint of what was built. Only a run with parts of the user's has one, since the options tell the rest.</summary>
    public const string Model = "model";

    private const string Components = "components";

    // Only a run that has them notes these.
    private const string AcSafe = "AC safety";
    private const string Margins = "grid margins";

    public static Dictionary<string, string> Of(
        PlannerBuilder builder,
        string command,
        CancellationToken cancellationToken
    ) => Of(builder, command, () => builder.Compose(cancellationToken));

    public static Dictionary<string, string> Of(PlannerBuilder builder, string command, Func<PlanningProblem> problem)
    {
        var formulation = builder.Formulation;
        var settings = builder.Settings;
        object[] parts =
        [
            formulation.Ambiguity,
            formulation.Support,
            formulation.Diffusion,
            .. formulation.Investments,
            .. formulation.Operations,
        ];
        object[] ownParts =
        [
            .. parts.Where(part => part.GetType().Assembly != typeof(MomentSet).Assembly),
            .. Replacements(formulation),
        ];
        Dictionary<string, string> identity = new()
        {
            ["command"] = command,
            ["case"] = $"{builder.Case.Name} ({Hash(CaseFile.ToJson(builder.Case))[..16]})".TrimStart(),
            ["variant"] = formulation.Variant,
            ["solar"] = formulation.Solar ? "yes" : "no",
            ["storage"] = formulation.Storage ? "yes" : "no",
            [Components] = string.Join(", ", ownParts.Select(Describe)),
            ["engine"] = settings.Strategy.GetType().Name,
            ["solver"] = settings.Solver.ToString() ?? "",
            ["gap"] = Invariant($"{settings.RelativeGap}"),
        };
        if (builder.IsAcSafe)
        {
            identity[AcSafe] = "yes";
        }

        if (formulation.GridMargins is { } margins)
        {
            identity[Margins] = Hash(System.Text.Json.JsonSerializer.Serialize(margins))[..16];
        }

        if (ownParts.Length > 0 || formulation.Variant == Formulation.Custom)
        {
            identity[Model] = problem().Fingerprint()[..32];
        }

        return identity;
    }

    private static IEnumerable<object> Replacements(Formulation formulation)
    {
        var usual = Formulation.D3R;
        (object? Chosen, object? Usual)[] parts =
        [
            (formulation.ChargingRule, null),
            (formulation.Grid, usual.Grid),
            (formulation.SiteConnection, usual.SiteConnection),
        ];
        return parts.Where(part => !Equals(part.Chosen, part.Usual)).Select(part => part.Chosen!);
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public static void Require(
        Dictionary<string, string> wanted,
        IReadOnlyDictionary<string, string> stored,
        string path,
        string kind
    )
    {
        // Files of release 1.0 have no fingerprint. Where both have one, it says more than the components' own words.
        var compareModels = wanted.ContainsKey(Model) && stored.ContainsKey(Model);
        var absent = new[] { AcSafe, Margins }.Where(key => !wanted.ContainsKey(key) && stored.ContainsKey(key));
        var differences = wanted
            .Concat(absent.Select(key => KeyValuePair.Create(key, "none")))
            .Where(item => item.Key != (compareModels ? Components : Model))
            .Where(item => stored.GetValueOrDefault(item.Key) != item.Value && !IsSameEngine(item, stored))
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

    /// <summary>Release 1.0 noted an option that no longer has an effect.</summary>
    private static bool IsSameEngine(KeyValuePair<string, string> wanted, IReadOnlyDictionary<string, string> stored) =>
        wanted.Key == "engine" && stored.GetValueOrDefault("engine") == $"{wanted.Value}, assuming nothing";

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
