using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>Reads each row's time from one stamp, from a date and an hour, or from year, month, day and hour. Clock times are taken as written.</summary>
internal sealed partial class TimeColumns
{
    private static readonly Column Stamp = new(
        "date time,timestamp,date,time,datetime utc,time utc,utc,local time,start,hour beginning,day"
    );
    private static readonly Column Date = new("date,day");
    private static readonly Column Hour = new("hour,time,period,hour ending,he,hr,hour of day");
    private static readonly Column Year = new("year,yr");
    private static readonly Column Month = new("month,mo");
    private static readonly Column Day = new("day,dy");

    private readonly HeadedTable table;
    private readonly bool? dayFirst;
    private readonly int firstHour;

    public TimeColumns(HeadedTable table, TableOptions options)
    {
        this.table = table;
        var dates = table
            .Rows.Select(row => Numeric().Match(table.CellOf(row, table.Has(Date) ? Date : Stamp).Text))
            .Where(date => date.Success && date.Groups["a"].Length <= 2)
            .ToList();
        dayFirst = options.DayFirst
            ?? (
                dates.Exists(date => Part(date, "a") > 12) ? true
                : dates.Exists(date => Part(date, "b") > 12) ? false
                : null
            );

        // Hours that are numbered up to 24 name the hour that ends then.
        firstHour =
            table.Has(Hour) && table.Rows.Exists(row => table.Text(row, Hour) is "24" or "24:00" or "24:00:00") ? 1 : 0;
    }

    public static string Wanted => "a date and time, a date and an hour, or year, month, day and hour";

    public static HeadedTable? Find(List<Sheet> sheets, TableOptions options) =>
        HeadedTable.Find(sheets, [Year, Month, Day, Hour], [], options)
        ?? HeadedTable.Find(sheets, [Date, Hour], [], options)
        ?? HeadedTable.Find(sheets, [Stamp], [], options);

    /// <summary>The start of the row's hour.</summary>
    public DateTime Read(SheetRow row)
    {
        if (table.Has(Year))
        {
            var text = $"{table.Text(row, Year)}-{table.Text(row, Month)}-{table.Text(row, Day)}";
            return Parse(text, row, Day).AddHours(HourOf(row));
        }

        return table.Has(Date)
            ? Parse(table.Id(row, Date), row, Date).Date.AddHours(HourOf(row))
            : Parse(table.Id(row, Stamp), row, Stamp);
    }

    private static int Part(Match match, string name) =>
        match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

    /// <summary>The hour in which a clock time lies, from 0 to 24.</summary>
    private static int? Clock(string text) =>
        Time().Match(text) is { Success: true } time && Part(time, "h") is var hour && Part(time, "m") < 60
            ? time.Groups["half"].Success
                ? hour is >= 1 and <= 12
                    ? hour % 12 + (time.Groups["half"].Value is "p" or "P" ? 12 : 0)
                    : null
                : hour <= 24
                    ? hour
                    : null
            : null;

    private int HourOf(SheetRow row) =>
        Clock(table.Id(row, Hour)) - firstHour is >= 0 and < 24 and var hour
            ? hour
            : table.Refuse(
                row,
                Hour,
                $"'{TextFile.Excerpt(table.Id(row, Hour))}' is not an hour. Number the hours from 0 to 23, or from 1 to 24.",
                0
            );

    private DateTime Parse(string text, SheetRow row, Column column)
    {
        var match = new[] { Numeric(), Compact(), DayThenName(), NameThenDay() }
            .Select(form => form.Match(text))
            .FirstOrDefault(found => found.Success);
        if (
            match is null
            && double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var serial)
            && serial is > 20_000 and < 80_000
        )
        {
            // A spreadsheet's count of days.
            return DateTime.FromOADate(Math.Floor(24 * serial + 1e-3) / 24 + 1e-6) is var time
                ? time.Date.AddHours(time.Hour)
                : default;
        }

        var (a, b, c) = match is null ? default : (Part(match, "a"), Part(match, "b"), Part(match, "c"));
        if (
            match is not null
            && match.Groups["a"].Length <= 2
            && match.Groups["b"].Success
            && dayFirst is null
            && a != b
        )
        {
            throw new InputException(
                table.Sheet.Place(row),
                $"In '{text}' the day could come first or second, and no date in the file tells. Give --dates day-first or --dates month-first."
            );
        }

        var (year, month, day) =
            match?.Groups["name"] is { Success: true } name
                ? (
                    c,
                    1
                        + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames, known =>
                            known != "" && name.Value.StartsWith(known, StringComparison.OrdinalIgnoreCase)
                        ),
                    a
                )
            : match?.Groups["a"].Length > 2 ? (a, b, c)
            : dayFirst == false ? (c, a, b)
            : (c, b, a);
        year += year < 100 ? 2000 : 0;
        var hour = match?.Groups["time"].Value is { Length: > 0 } clock ? Clock(clock) : 0;
        return
            match is not null
            && year is >= 1900 and <= 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            && hour is not null
            ? new DateTime(year, month, day).AddHours(hour.Value)
            : table.Refuse(
                row,
                column,
                $"'{TextFile.Excerpt(text)}' is not a date and time. Write it as in 2024-03-31 17:00.",
                new DateTime(2000, 1, 1)
            );
    }

    [GeneratedRegex(
        "^(?<a>[0-9]{4}|[0-9]{1,2})[-/.](?<b>[0-9]{1,2})[-/.](?<c>[0-9]{4}|[0-9]{1,2})(?:[T ,]+(?<time>.*))?$"
    )]
    private static partial Regex Numeric();

    [GeneratedRegex("^(?<a>[0-9]{4})(?<b>[0-9]{2})(?<c>[0-9]{2})(?:[T :]?(?<time>[0-9].*))?$")]
    private static partial Regex Compact();

    [GeneratedRegex(
        @"^(?:[A-Za-z]+,? )?(?<a>[0-9]{1,2})(?:st|nd|rd|th)?[-. ]+(?<name>[A-Za-z]{3,9})[-., ]+(?<c>[0-9]{4}|[0-9]{2})(?:[ ,]+(?<time>.*))?$"
    )]
    private static partial Regex DayThenName();

    [GeneratedRegex(
        @"^(?:[A-Za-z]+,? )?(?<name>[A-Za-z]{3,9})\.? (?<a>[0-9]{1,2})(?:st|nd|rd|th)?,? (?<c>[0-9]{4})(?:[ ,]+(?<time>.*))?$"
    )]
    private static partial Regex NameThenDay();

    [GeneratedRegex(
        @"^(?<h>[0-9]{1,2})(?:[:.]?(?<m>[0-9]{2})(?::?[0-9]{2}(?:[.,][0-9]+)?)?)?\s*(?:(?<half>[AaPp])\.?[Mm]\.?)?\s*(?:Z|UTC|GMT)?(?:[-+][0-9]{2}:?(?:[0-9]{2})?)?$"
    )]
    private static partial Regex Time();
}
