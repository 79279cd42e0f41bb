using NodaTime;

namespace FcsPlanning.IO;

/// <summary>The time that one row of a series stands for, on the file's own clock.</summary>
internal readonly record struct TimeSlot(DateTime Start, TimeSpan Length, Offset? Offset);

/// <summary>The times of all rows of a series: each one's start and length, in one year if they are those of a typical one.</summary>
internal sealed class Timeline
{
    // Any recent year would do. It lends its weekdays, and its dates of summer time.
    private const int TypicalYear = 2023;
    private const int TypicalLeapYear = 2024;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly SeriesTable series;
    private readonly List<string> notes;

    public Timeline(SeriesTable series, bool? stampsMarkEnds, List<string> notes)
    {
        this.series = series;
        this.notes = notes;
        var stamps = ReadStamps();
        Labels = string.Join(' ', stamps.Select(stamp => stamp.Time.Label).Distinct());

        var marksEnds = stampsMarkEnds ?? MarksEnds(stamps);
        var times = stamps.ConvertAll(stamp =>
            stamp.Date + stamp.Time.SinceMidnight - TimeSpan.FromSeconds(marksEnds ? 1 : 0)
        );
        times = IntoOneYear(times, hasYears: stamps.TrueForAll(stamp => stamp.HasYear));

        // Some markets went from hours to quarter hours within a year.
        var steps = times.GroupBy(time => (time.Year, time.Month)).ToDictionary(month => month.Key, UsualStep);
        Slots =
        [
            .. times.Zip(stamps, (time, stamp) => SlotOf(time, steps[(time.Year, time.Month)], stamp.Time.Offset)),
        ];
    }

    /// <summary>By row.</summary>
    public List<TimeSlot> Slots { get; }

    /// <summary>The words after its stamps, such as CET.</summary>
    public string Labels { get; }

    /// <summary>The year into which a typical one was put; null for a real one.</summary>
    public int? Typical { get; private set; }

    private HeadedTable Table => series.Table;

    private static TimeSlot SlotOf(DateTime time, TimeSpan step, TimeSpan? offset)
    {
        var start = time.AddTicks(-(time.Ticks % Hour.Ticks % step.Ticks));
        var isOffset = offset?.Duration() <= Offset.MaxValue.ToTimeSpan();
        return new TimeSlot(start, step, isOffset ? Offset.FromTimeSpan(offset!.Value) : null);
    }

    private static TimeSpan UsualStep(IEnumerable<DateTime> times)
    {
        var sorted = times.Distinct().Order().ToList();
        var steps = sorted.Zip(sorted.Skip(1), (one, next) => next - one).Where(step => step <= Hour);
        return steps.DefaultIfEmpty(Hour).CountBy(step => step).MaxBy(step => step.Value).Key;
    }

    private List<Stamp> ReadStamps()
    {
        var layout = series.Layout;
        var dates = Table.Rows.ToDictionary(row => row.Line, row => layout.DateOf(Table.Sheet, row));
        var isDayFirst = IsDayFirst(dates);
        return Table.Read(row =>
        {
            var written = dates[row.Line];
            if (
                written is not null
                && DayOf(written, isDayFirst) is { } date
                && layout.TimeOf(row, written) is { } time
            )
            {
                return new Stamp(date, time, HasYear: written.Year is not null);
            }

            var text = TextFile.Excerpt(string.Join(' ', layout.Places.Select(place => row[place].Text)));
            var standIn = new Stamp(new DateTime(TypicalYear, 1, 1), new WrittenTime(TimeSpan.Zero), HasYear: true);
            return Table.Refuse(
                row,
                series.TimeColumn,
                $"'{text}' is not a date and time. Write it as in 2024-03-31 17:00.",
                standIn
            );
        });
    }

    private static DateTime? DayOf(WrittenDate date, bool isDayFirst)
    {
        var year = date.Year ?? TypicalLeapYear;
        var (month, day) = date.IsOrderOpen && isDayFirst ? (date.Day, date.Month) : (date.Month, date.Day);
        var exists =
            year is >= 1900 and <= 2200
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateTime(year, month, day) : null;
    }

    private bool IsDayFirst(Dictionary<int, WrittenDate?> dates)
    {
        var open = dates.Values.OfType<WrittenDate>().Where(date => date.IsOrderOpen).ToList();
        var firstAbove12 = open.Count(date => date.Month > 12);
        var secondAbove12 = open.Count(date => date.Day > 12);
        if (Table.Options.DayFirst is { } stated)
        {
            return stated;
        }

        if (firstAbove12 != secondAbove12 || open.TrueForAll(date => date.Month == date.Day))
        {
            return firstAbove12 > secondAbove12;
        }

        var header = Column.Simplify(series.TimeHeader);
        if (header.Contains("mmdd", StringComparison.Ordinal) || header.Contains("ddmm", StringComparison.Ordinal))
        {
            return header.Contains("ddmm", StringComparison.Ordinal);
        }

        var row = Table.Rows.First(row => dates[row.Line] is { IsOrderOpen: true } date && date.Month != date.Day);
        throw new InputException(
            Table.Sheet.Place(row),
            $"In '{TextFile.Excerpt(Table.CellOf(row, series.TimeColumn).Text)}' the day could come first or second, and no date in the file tells. Give --dates day-first or --dates month-first."
        );
    }

    private bool MarksEnds(List<Stamp> stamps)
    {
        var reason = WhyEnds(stamps);
        if (reason is not null)
        {
            notes.Add($"{reason}, so each stamp is taken as the end of its reading.");
        }

        return reason is not null;
    }

    private string? WhyEnds(List<Stamp> stamps)
    {
        if (series.Layout.Places.Any(place => Stamps.IsInterval(Table.Rows[0][place].Text)))
        {
            return null;
        }

        if (
            TimeLayout.NamesEnd(series.TimeHeader)
            || series.Layout.Places.Any(place => TimeLayout.NamesEnd(Table.Header[place].Text))
        )
        {
            return "its header speaks of ends";
        }

        if (stamps.Exists(stamp => stamp.Time.SinceMidnight.TotalHours == 24))
        {
            return "its hours run to 24";
        }

        // A spreadsheet turns 24:00 into the next day's midnight. In UTC, whole local days may run so too.
        var times = stamps.ConvertAll(stamp => stamp.Date + stamp.Time.SinceMidnight);
        var runsToMidnight = times.Min().TimeOfDay == UsualStep(times) && times.Max().TimeOfDay == TimeSpan.Zero;
        var saysOtherwise =
            TimeLayout.NamesStart(series.TimeHeader) || series.IsInUtc || stamps[0].Time.Offset == TimeSpan.Zero;
        return runsToMidnight && !saysOtherwise ? "it runs from one step after midnight to midnight" : null;
    }

    /// <summary>A typical year takes each month from another year, or has no year at all.</summary>
    private List<DateTime> IntoOneYear(List<DateTime> times, bool hasYears)
    {
        var months = times.Select(time => 12 * time.Year + time.Month).Distinct().ToList();
        var hasEachMonthOnce = months.DistinctBy(month => month % 12).Count() == months.Count;
        if (hasYears && !(hasEachMonthOnce && months.Max() - months.Min() >= 12))
        {
            return times;
        }

        var year = times.Exists(time => time is { Month: 2, Day: 29 }) ? TypicalLeapYear : TypicalYear;
        Typical = year;
        notes.Add(
            Invariant(
                $"its {(hasYears ? "months are from different years" : "dates have no year")}; taken as one year, with the weekdays of {year}."
            )
        );
        return times.ConvertAll(time => time.AddYears(year - time.Year));
    }

    private sealed record Stamp(DateTime Date, WrittenTime Time, bool HasYear);
}
