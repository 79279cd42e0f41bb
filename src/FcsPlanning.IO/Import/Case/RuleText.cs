using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>Reads a spacing rule from a few words, such as <c>afir-heavy-core-2030,roads=motorway,from=2</c>.</summary>
public static partial class RuleText
{
    private const string Forms =
        "Write afir-light-core-2027 (light or heavy, core or comprehensive, a year), nevi, nevi-70 (miles), 60km or 60km-400kw. "
        + "After commas may come roads=CLASS, from=PERIOD and vehicle=CLASS.";

    /// <summary>The rule. An AFIR station needs the power of both directions if any of the rule's roads is two-way.</summary>
    /// <param name="text">The words.</param>
    /// <param name="roads">The roads of the case.</param>
    /// <exception cref="InputException">The words are no rule.</exception>
    public static SpacingRule Parse(string text, IEnumerable<Road> roads)
    {
        ArgumentNullException.ThrowIfNull(text);
        var words = text.Split(',', StringSplitOptions.TrimEntries);
        Dictionary<string, string> settings = [];
        foreach (var pair in words.Skip(1).Select(word => word.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            if (pair is not ["roads" or "from" or "vehicle", { Length: > 0 } value] || !settings.TryAdd(pair[0], value))
            {
                throw Unknown(text, string.Join('=', pair));
            }
        }

        if (!int.TryParse(settings.GetValueOrDefault("from", "1"), CultureInfo.InvariantCulture, out var from))
        {
            throw Unknown(text, settings["from"]);
        }

        var roadClass = settings.GetValueOrDefault("roads");
        var isTwoWay = roads.Any(road => !road.OneWay && (roadClass is null || road.Class == roadClass));
        var rule = Named(words[0], isTwoWay) ?? throw Unknown(text, words[0]);
        var vehicle = settings.GetValueOrDefault("vehicle");
        return rule with
        {
            Name =
                rule.Name + (roadClass is null ? "" : $" on {roadClass}") + (vehicle is null ? "" : $" for {vehicle}"),
            RoadClass = roadClass,
            From = from,
            Vehicle = vehicle,
        };
    }

    private static SpacingRule? Named(string name, bool isTwoWay)
    {
        if (Afir().Match(name) is { Success: true } afir)
        {
            return SpacingPresets.Afir(
                Enum.Parse<AfirVehicles>(afir.Groups["vehicles"].Value, ignoreCase: true),
                Enum.Parse<AfirNetwork>(afir.Groups["network"].Value, ignoreCase: true),
                (int)Number(afir, "year")!,
                servesBothDirections: isTwoWay
            );
        }

        if (Nevi().Match(name) is { Success: true } nevi)
        {
            return Number(nevi, "miles") is { } miles ? SpacingPresets.Nevi(miles) : SpacingPresets.Nevi();
        }

        var own = Own().Match(name);
        return own.Success ? new SpacingRule(name, Number(own, "km")!.Value) { MinKw = Number(own, "kw") ?? 0 } : null;
    }

    private static double? Number(Match match, string group) =>
        match.Groups[group].Success ? double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : null;

    private static InputException Unknown(string text, string part) =>
        new($"rule '{text}'", $"'{part}' is not understood. {Forms}");

    [GeneratedRegex(
        "^afir-(?<vehicles>light|heavy)-(?<network>core|comprehensive)-(?<year>[0-9]{4})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Afir();

    [GeneratedRegex(
        @"^nevi(-(?<miles>[0-9]{1,4}(\.[0-9]{1,2})?))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Nevi();

    [GeneratedRegex(
        @"^(?<km>[0-9]{1,5}(\.[0-9]{1,2})?)km(-(?<kw>[0-9]{1,7})kw)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Own();
}
