using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>A date as it is written. It may lack its year, and its day and month may be in either order.</summary>
/// <param name="Year">Null if it has none.</param>
/// <param name="Month">Or the day, if <paramref name="IsOrderOpen"/>.</param>
/// <param name="Day">Or the month.</param>
/// <param name="Rest">What follows it.</param>
/// <param name="IsOrderOpen">Whether the text does not tell the month from the day.</param>
internal sealed record WrittenDate(int? Year, int Month, int Day, string Rest, bool IsOrderOpen = false);

/// <summary>A time of day as it is written, from 00:00 to 24:00.</summary>
/// <param name="SinceMidnight">The time.</param>
/// <param name="Offset">From UTC, if it has one.</param>
/// <param name="Label">A word after it, such as CET.</param>
internal sealed record WrittenTime(TimeSpan SinceMidnight, TimeSpan? Offset = null, string Label = "");

/// <summary>Takes the text of dates and times apart. Of an interval it takes the start.</summary>
internal static partial class Stamps
{
    private const int LongestText = 120;

    // Spreadsheets' counts of days, and Unix times in seconds, from the 1950s to past 2100.
    private const double LeastSerial = 20_000;
    private const double MostSerial = 80_000;
    private const double LeastUnix = 1e8;
    private const double MostUnix = 5e9;

    private const int DaysFrom1900To1904 = 1462;
    private const int CenturyTurn = 70;

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames[..12];

    /// <summary>Whether only a header can tell it from any other number.</summary>
    public static bool IsBareNumber(string text) =>
        text.All(sign => char.IsAsciiDigit(sign) || sign is '.' or ',') && text.Count('.') < 2;

    public static bool IsInterval(string text) => text.Length <= LongestText && StartOf(text) != text;

    public static WrittenDate? DateOf(string text, bool countsFrom1904)
    {
        if (text.Length is 0 or > LongestText)
        {
            return null;
        }

        text = StartOf(text);
        return InDigits(text) ?? WithMonthName(text) ?? FromCount(text, countsFrom1904);
    }

    public static WrittenTime? TimeOf(string text)
    {
        var time = Time().Match(text.Length > LongestText ? "" : StartOf(text));
        if (!time.Success || Part(time, "m") >= 60 || Part(time, "s") >= 60)
        {
            return null;
        }

        var hour = Part(time, "h");
        if (time.Groups["half"].Success)
        {
            if (hour is < 1 or > 12)
            {
                return null;
            }

            hour = hour % 12 + (time.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        var sinceMidnight = new TimeSpan(hour, Part(time, "m"), Part(time, "s"));
        return sinceMidnight.TotalHours <= 24
            ? new WrittenTime(sinceMidnight, OffsetOf(time), time.Groups["label"].Value)
            : null;
    }

    private static string StartOf(string text) =>
        Interval().Match(text) is { Success: true } interval ? interval.Groups["start"].Value : text;

    private static TimeSpan? OffsetOf(Match time)
    {
        if (!time.Groups["sign"].Success)
        {
            return time.Groups["label"].Value is "Z" or "UTC" ? TimeSpan.Zero : null;
        }

        var size = new TimeSpan(Part(time, "oh"), Part(time, "om"), 0);
        return time.Groups["sign"].Value == "+" ? size : -size;
    }

    private static WrittenDate? InDigits(string text)
    {
        foreach (var form in (Regex[])[YearFirst(), Compact(), CompactShort()])
        {
            var date = form.Match(text);
            if (date.Success && Part(date, "month") is >= 1 and <= 12 && YearOf(date) is >= 1900 and <= 2200)
            {
                return DateOf(date, Part(date, "month"));
            }
        }

        var open = YearLast().Match(text);
        return open.Success ? DateOf(open, Part(open, "month")) with { IsOrderOpen = true } : null;
    }

    private static WrittenDate? WithMonthName(string text)
    {
        var date = DayThenName().Match(text);
        date = date.Success ? date : NameThenDay().Match(text);
        var month =
            1
            + Array.FindIndex(Months, name =>
                date.Groups["name"].Value.StartsWith(name, StringComparison.OrdinalIgnoreCase)
            );
        return month > 0 ? DateOf(date, month) : null;
    }

    private static WrittenDate? FromCount(string text, bool countsFrom1904)
    {
        if (!double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var count))
        {
            return null;
        }

        return count switch
        {
            > LeastSerial and < MostSerial => At(
                DateTime.FromOADate(count + (countsFrom1904 ? DaysFrom1900To1904 : 0)),
                ""
            ),
            > LeastUnix and < MostUnix => At(DateTime.UnixEpoch.AddSeconds(count), "Z"),
            > 1000 * LeastUnix and < 1000 * MostUnix => At(DateTime.UnixEpoch.AddMilliseconds(count), "Z"),
            _ => null,
        };

        // A fraction of a day is seldom a whole minute.
        static WrittenDate At(DateTime time, string zone)
        {
            var rounded = time.AddSeconds(30);
            return new WrittenDate(rounded.Year, rounded.Month, rounded.Day, Invariant($"{rounded:HH:mm}{zone}"));
        }
    }

    private static WrittenDate DateOf(Match date, int month) =>
        new(YearOf(date), month, Part(date, "day"), date.Groups["rest"].Value.Trim());

    private static int? YearOf(Match date) =>
        date.Groups["year"].Length switch
        {
            0 => null,
            4 => Part(date, "year"),
            _ => Part(date, "year") + (Part(date, "year") < CenturyTurn ? 2000 : 1900),
        };

    private static int Part(Match match, string name) =>
        match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

    // "a - b", ISO's "a/b", and two times of day with a dash between them.
    [GeneratedRegex(
        @"^(?<start>.*[0-9]:[0-9]{2}.*?)(\s+[-–]\s+[0-9]|/[0-9]{4}-).*$|^(?<start>[0-9]{1,2}:[0-9]{2})[-–][0-9]{1,2}:[0-9]{2}$"
    )]
    private static partial Regex Interval();

    [GeneratedRegex("^(?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})([T ,]+(?<rest>.*))?$")]
    private static partial Regex YearFirst();

    [GeneratedRegex("^(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})([T :]?(?<rest>[0-9].*))?$")]
    private static partial Regex Compact();

    [GeneratedRegex("^(?<year>[0-9]{2})(?<month>[0-9]{2})(?<day>[0-9]{2})$")]
    private static partial Regex CompactShort();

    // Without a year, only a time of day tells it from a number.
    [GeneratedRegex(
        @"^(?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})([-/.](?<year>[0-9]{4}|[0-9]{1,2})([T ,]+(?<rest>.*))?|\.? +(?<rest>[0-9]{1,2}:.*))$"
    )]
    private static partial Regex YearLast();

    [GeneratedRegex(
        @"^([A-Za-z]+,? )?(?<day>[0-9]{1,2})(st|nd|rd|th)?[-. ]+(?<name>[A-Za-z]{3,9})([-., ]+(?<year>[0-9]{4}|[0-9]{2}))?([ ,]+(?<rest>.*))?$"
    )]
    private static partial Regex DayThenName();

    [GeneratedRegex(
        @"^([A-Za-z]+,? )?(?<name>[A-Za-z]{3,9})\.? (?<day>[0-9]{1,2})(st|nd|rd|th)?(,? (?<year>[0-9]{4}))?([ ,]+(?<rest>.*))?$"
    )]
    private static partial Regex NameThenDay();

    [GeneratedRegex(
        """
            ^ (?<h>[0-9]{1,2}) ( [:.]? (?<m>[0-9]{2}) ( :? (?<s>[0-9]{2}) ([.,][0-9]+)? )? )?
            \s* ( (?<half>[AaPp]) \.? [Mm] \.? )?
            \s* \(? (?<label>[A-Z]{1,4})? \)?
            \s* ( (?<sign>[-+]) (?<oh>[01]?[0-9]) ( :? (?<om>[0-5][0-9]) )? )?
            ( \[ [^\]]* \] )? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Time();
}
