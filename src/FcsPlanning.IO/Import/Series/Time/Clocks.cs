using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace FcsPlanning.IO;

/// <summary>The zones that options, headers and stamps name.</summary>
internal static partial class Clocks
{
    // What operators' files call their clocks, by the zone's name in the tz database. A file in CET or EET keeps summer time.
    private static readonly Dictionary<string, string> ZoneOfLabel = new()
    {
        ["CET"] = "CET",
        ["CEST"] = "CET",
        ["MEZ"] = "CET",
        ["MESZ"] = "CET",
        ["EET"] = "EET",
        ["EEST"] = "EET",
        ["WET"] = "WET",
        ["WEST"] = "WET",
        ["BST"] = "Europe/London",
        ["EPT"] = "America/New_York",
        ["EDT"] = "America/New_York",
        ["CPT"] = "America/Chicago",
        ["CDT"] = "America/Chicago",
        ["MPT"] = "America/Denver",
        ["MDT"] = "America/Denver",
        ["PPT"] = "America/Los_Angeles",
        ["PDT"] = "America/Los_Angeles",
        ["EST"] = "Etc/GMT+5",
        ["CST"] = "Etc/GMT+6",
        ["MST"] = "Etc/GMT+7",
        ["PST"] = "Etc/GMT+8",
        ["UTC"] = "UTC",
        ["GMT"] = "UTC",
    };

    /// <summary>A zone's name, UTC, or an offset such as +10 or UTC-03:30.</summary>
    /// <exception cref="InputException">It is none of those.</exception>
    public static DateTimeZone? Parse(string? text, string option)
    {
        if (text is null)
        {
            return null;
        }

        var ids = DateTimeZoneProviders.Tzdb.Ids;
        var id = ids.FirstOrDefault(known => known.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        return OffsetIn(WholeOffset().Match(text.Trim()))
            ?? (id is null ? null : DateTimeZoneProviders.Tzdb[id])
            ?? throw new InputException(
                option,
                $"'{TextFile.Excerpt(text)}' is no time zone. Give UTC, an offset such as +10 or -03:30, or a name such as {Spelling.Nearest(text, ids)}."
            );
    }

    /// <summary>The zone that a header or some stamps' labels name; null if none.</summary>
    public static DateTimeZone? Named(string text)
    {
        if (OffsetIn(OffsetInText().Match(text)) is { } offset)
        {
            return offset;
        }

        // Where both EST and EDT come, the zone with summer time is the one.
        var ids = Word()
            .Matches(text.ToUpperInvariant())
            .Select(word => ZoneOfLabel.GetValueOrDefault(word.Value))
            .OfType<string>();
        return ids.Select(id => DateTimeZoneProviders.Tzdb[id]).OrderBy(IsFixed).FirstOrDefault();
    }

    /// <summary>Whether a header says that its column is on a local clock.</summary>
    public static bool IsLocal(string header) =>
        header.Contains("local", StringComparison.OrdinalIgnoreCase) || (Named(header) is { } zone && !IsUtc(zone));

    public static bool IsUtc(DateTimeZone zone) => IsFixed(zone) && zone.MaxOffset == Offset.Zero;

    public static DateTimeZone? OfHours(double hours) =>
        Math.Abs(hours) <= Offset.MaxValue.ToTimeSpan().TotalHours
            ? DateTimeZone.ForOffset(Offset.FromSeconds((int)(3600 * hours)))
            : null;

    /// <summary>A zone that has these offsets at these times; null if there is none.</summary>
    public static DateTimeZone? Fitting(List<OffsetDateTime> stamps)
    {
        if (stamps.TrueForAll(stamp => stamp.Offset == stamps[0].Offset))
        {
            return DateTimeZone.ForOffset(stamps[0].Offset);
        }

        var zones = ZoneOfLabel
            .Values.Concat(DateTimeZoneProviders.Tzdb.Ids)
            .Select(id => DateTimeZoneProviders.Tzdb[id]);
        return zones.FirstOrDefault(zone =>
            stamps.TrueForAll(stamp => zone.GetUtcOffset(stamp.ToInstant()) == stamp.Offset)
        );
    }

    private static bool IsFixed(DateTimeZone zone) => zone.MinOffset == zone.MaxOffset;

    private static DateTimeZone? OffsetIn(Match match)
    {
        if (!match.Success)
        {
            return null;
        }

        var hours = int.Parse(match.Groups["h"].ValueSpan, CultureInfo.InvariantCulture);
        var minutes = match.Groups["m"].Success
            ? int.Parse(match.Groups["m"].ValueSpan, CultureInfo.InvariantCulture)
            : 0;
        return OfHours((match.Groups["sign"].Value == "-" ? -1 : 1) * (hours + minutes / 60.0));
    }

    [GeneratedRegex(
        "^(UTC|GMT)? ?(?<sign>[-+])?(?<h>[01]?[0-9])(:?(?<m>[0-5][0-9]))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WholeOffset();

    [GeneratedRegex(
        "(UTC|GMT) ?(?<sign>[-+])(?<h>[01]?[0-9])(:?(?<m>[0-5][0-9]))?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OffsetInText();

    [GeneratedRegex("[A-Z]+")]
    private static partial Regex Word();
}
