using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace FcsPlanning.IO;

/// <summary>What the standard exports say, above their tables or by their very headers, of their clock and their plant.</summary>
internal sealed partial record Preamble
{
    /// <summary>The export's name; null if it is none that we know.</summary>
    public string? Source { get; init; }

    /// <summary>The clock of its stamps.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>The clock at the place that it describes, where that may be another.</summary>
    public DateTimeZone? SiteZone { get; init; }

    /// <summary>Whether its stamps are local, and ignore summer time.</summary>
    public bool IsStandardTime { get; init; }

    /// <summary>The installed solar power, in the unit of its output column.</summary>
    public double? Capacity { get; init; }

    public static Preamble Of(Sheet sheet, SheetRow header, string timeHeader)
    {
        var above = sheet.Rows.FindAll(row => row.Line < header.Line);
        var text = string.Join('\n', above.Select(row => string.Join(',', row.Cells.Select(cell => cell.Text))));
        var keys = header.Cells.Select(cell => Column.Simplify(cell.Text)).ToHashSet();
        var german = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

        if (Says("Latitude (decimal degrees)"))
        {
            return new Preamble
            {
                Source = "PVGIS",
                Zone = DateTimeZone.Utc,
                Capacity = 1000 * NumberAfter(PvgisCapacity(), text),
            };
        }

        if (Says("PVWatts") || keys.Contains("acsystemoutputw"))
        {
            return new Preamble
            {
                Source = "PVWatts",
                IsStandardTime = true,
                Capacity = 1000 * NumberAfter(PvwattsCapacity(), text),
            };
        }

        if (Says("renewables.ninja"))
        {
            var site = DateTimeZoneProviders.Tzdb.GetZoneOrNull(NinjaZone().Match(text).Groups[1].Value);
            var zone = Clocks.IsLocal(timeHeader) ? site : DateTimeZone.Utc;
            return new Preamble
            {
                Source = "renewables.ninja",
                Zone = zone,
                SiteZone = site,
                Capacity = NumberAfter(NinjaCapacity(), text),
            };
        }

        if (above is [.., var names, var values] && OffsetUnder("timezone", names, values) is { } offset)
        {
            return new Preamble
            {
                Source = "NSRDB",
                Zone = offset,
                SiteZone = OffsetUnder("localtimezone", names, values),
            };
        }

        if (above is [var station] && keys.Contains("datemmddyyyy") && keys.Contains("timehhmm"))
        {
            const int OffsetField = 3;
            return new Preamble { Source = "TMY3", Zone = OffsetIn(station[OffsetField]) };
        }

        if (keys.Contains("datumvon") && keys.Contains("datumbis"))
        {
            return new Preamble { Source = "SMARD", Zone = german };
        }

        return keys.Contains("tknr") && keys.Contains("zst")
            ? new Preamble { Source = "BASt", Zone = german }
            : new Preamble();

        bool Says(string words) => text.Contains(words, StringComparison.OrdinalIgnoreCase);
    }

    private static DateTimeZone? OffsetUnder(string key, SheetRow names, SheetRow values) =>
        OffsetIn(values[Array.FindIndex(names.Cells, cell => Column.Simplify(cell.Text) == key)]);

    private static DateTimeZone? OffsetIn(Cell cell) => NumberIn(cell.Text) is { } hours ? Clocks.OfHours(hours) : null;

    private static double? NumberAfter(Regex label, string text) =>
        NumberIn(label.Match(text).Groups[1].Value) is { } number and > 0 ? number : null;

    private static double? NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    [GeneratedRegex(@"\(kWp\)[:,\s]*([0-9.]+)")]
    private static partial Regex PvgisCapacity();

    [GeneratedRegex(@"Size \(kW\)[:,\s]*([0-9.]+)")]
    private static partial Regex PvwattsCapacity();

    [GeneratedRegex("""\bcapacity[":,\s]+([0-9.]+)""")]
    private static partial Regex NinjaCapacity();

    [GeneratedRegex(@"local_time in ([\w/+-]+)")]
    private static partial Regex NinjaZone();
}
