using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>Where a table has its times: in one stamp, in a date and a time of day, or in month, day and hour. All are places of columns.</summary>
internal sealed partial record TimeLayout
{
    // The share of a column's first cells that must be dates, or times. A footer may be among the rest.
    private const double LeastShareFitting = 0.6;

    public int? Date { get; init; }

    public int? Year { get; init; }

    public int? Month { get; init; }

    public int? Day { get; init; }

    public int? Time { get; init; }

    public int? Minute { get; init; }

    public int[] Places => [.. new[] { Date, Year, Month, Day, Time, Minute }.OfType<int>()];

    /// <summary>Null if the rows hold no times.</summary>
    /// <param name="sheet">The sheet.</param>
    /// <param name="header">The row to take for the header.</param>
    /// <param name="sample">The first rows below it.</param>
    /// <param name="named">The headers of the time's columns; null to go by content.</param>
    /// <param name="prefersUtc">Which to take where there is both a column in UTC and a local one.</param>
    public static TimeLayout? Find(
        Sheet sheet,
        SheetRow header,
        List<SheetRow> sample,
        IReadOnlyList<string>? named,
        bool prefersUtc
    )
    {
        var width = sample.Select(row => row.Cells.Length).Append(header.Cells.Length).Max();
        var columns = Enumerable
            .Range(0, width)
            .Where(k => named is null || named.Any(name => HeaderSearch.IsSame(name, header[k].Text)))
            .OrderBy(k => NamesEnd(header[k].Text))
            .ThenByDescending(k => Clocks.IsLocal(header[k].Text) != prefersUtc)
            .ToList();

        var dates = columns.FindAll(HoldsDates);
        if (dates.FindAll(HoldsTimesToo) is [var stamp, ..])
        {
            return new TimeLayout { Date = stamp };
        }

        var time = First(HoldsTimes) ?? First(k => HourHeader().IsMatch(Key(k)) && HoldsWholeNumbers(k));
        time ??= named is null ? null : First(k => !dates.Contains(k) && HoldsWholeNumbers(k));
        var layout = new TimeLayout { Time = time, Minute = Headed("minute", "min", "minutes") };
        if (time is not null && Headed("month", "mo", "monat") is { } month && Headed("day", "dy", "tag") is { } day)
        {
            return layout with { Year = Headed("year", "yr", "jahr"), Month = month, Day = day };
        }

        // Dates alone are found too, so that the message can say that hours are missing.
        return dates.Count > 0 ? layout with { Date = dates[0] } : null;

        string Key(int k) => Column.Simplify(header[k].Text);

        int? First(Predicate<int> fits) => columns.FindAll(fits) is [var first, ..] ? first : null;

        int? Headed(params string[] keys) => First(k => keys.Contains(Key(k)) && HoldsWholeNumbers(k));

        bool Mostly(int k, Func<string, bool> fits) =>
            sample.Count(row => fits(row[k].Text)) > LeastShareFitting * sample.Count;

        bool HoldsWholeNumbers(int k) => Mostly(k, text => WholeOf(new Cell(text)) is not null);

        bool HoldsTimes(int k) => Mostly(k, text => text.Contains(':') && Stamps.TimeOf(text) is not null);

        bool HoldsDates(int k)
        {
            var mayBeBare = named is not null || DateHeader().IsMatch(Key(k));
            return Mostly(k, text =>
                (mayBeBare || !Stamps.IsBareNumber(text)) && Stamps.DateOf(text, sheet.CountsFrom1904) is not null
            );
        }

        bool HoldsTimesToo(int k) =>
            sample
                .Select(row => Stamps.TimeOf(Stamps.DateOf(row[k].Text, sheet.CountsFrom1904)?.Rest ?? ""))
                .Any(clock => clock?.SinceMidnight > TimeSpan.Zero);
    }

    /// <summary>Whether a header says that its times are the ends of what they stand for.</summary>
    public static bool NamesEnd(string header) => EndHeader().IsMatch(header.Replace('_', ' '));

    public static bool NamesStart(string header) => StartHeader().IsMatch(header.Replace('_', ' '));

    public WrittenDate? DateOf(Sheet sheet, SheetRow row)
    {
        if (Date is { } date)
        {
            return Stamps.DateOf(row[date].Text, sheet.CountsFrom1904);
        }

        var year = Year is { } place ? WholeOf(row[place]) ?? 0 : (int?)null;
        return (WholeOf(row[Month!.Value]), WholeOf(row[Day!.Value])) is ({ } month, { } day)
            ? new WrittenDate(year, month, day, "")
            : null;
    }

    public WrittenTime? TimeOf(SheetRow row, WrittenDate date)
    {
        if (Time is not { } place)
        {
            // Spreadsheets show midnight as a bare date.
            return date.Rest == "" ? new WrittenTime(TimeSpan.Zero) : Stamps.TimeOf(date.Rest);
        }

        var time = Stamps.TimeOf(HeadedTable.IdOf(row[place]));
        if (time is null || Minute is not { } minutes || row[place].Text.Contains(':'))
        {
            return time;
        }

        return WholeOf(row[minutes]) is { } minute and < 60
            ? time with
            {
                SinceMidnight = time.SinceMidnight + TimeSpan.FromMinutes(minute),
            }
            : null;
    }

    private static int? WholeOf(Cell cell) =>
        int.TryParse(HeadedTable.IdOf(cell), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    [GeneratedRegex("date|datum|time|^day$|^utc$|epoch|^start$|^fecha$|^zeit")]
    private static partial Regex DateHeader();

    [GeneratedRegex(
        "^(delivery|opr|trading|local)?(hour|hr|he|time|period|stunde|heure|hora|uhrzeit)(ending|beginning|ofday|utc)?$"
    )]
    private static partial Regex HourHeader();

    [GeneratedRegex(
        @"ending|\bend\b|\bende\b|\bbis\b|^he$|^to$|end(time|date)|(period|interval)end",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex EndHeader();

    [GeneratedRegex(@"begin|start|\bvon\b|^from$|anfang", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StartHeader();
}
