namespace FcsPlanning.IO;

/// <summary>Makes one whole year out of readings with gaps and repeats.</summary>
internal static class GapFiller
{
    private const int LongestInterpolated = 3;
    private const int DaysToAverage = 4;

    // Twelve months that start in another month than January must have this share of the year more.
    private const double CalendarYearBonus = 0.01;

    public static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    /// <summary>A calendar year, unless twelve months from another month are clearly more complete.</summary>
    public static (DateTime Start, DateTime End) BestYear(IEnumerable<DateTime> times)
    {
        var hoursByMonth = times
            .DistinctBy(time => (time.Date, time.Hour))
            .CountBy(time => new DateTime(time.Year, time.Month, 1))
            .ToDictionary();
        var starts = hoursByMonth.Keys.SelectMany(month => new[] { month, new DateTime(month.Year, 1, 1) });
        var best = starts
            .Distinct()
            .OrderDescending()
            .MaxBy(start => ShareKnown(start) + (start.Month == 1 ? CalendarYearBonus : 0));
        return (best, best.AddYears(1));

        double ShareKnown(DateTime start) =>
            Enumerable.Range(0, 12).Sum(k => hoursByMonth.GetValueOrDefault(start.AddMonths(k)))
            / (start.AddYears(1) - start).TotalHours;
    }

    public static HourlySeries YearOf(List<(DateTime Hour, double Rate)> readings, string path, List<string> notes)
    {
        var hours = readings
            .GroupBy(reading => reading.Hour, reading => reading.Rate)
            .ToDictionary(hour => hour.Key, Mean);
        var covered = hours.Keys.DistinctBy(time => time.Hour).Count();
        if (covered < 24)
        {
            throw new InputException(
                path,
                $"Its readings cover {covered} of the 24 hours of the day. Give hourly or finer readings, with zeros at night where that is so."
            );
        }

        var (start, end) = BestYear(hours.Keys);
        var first = DateOnly.FromDateTime(start);
        double[] known =
        [
            .. Enumerable
                .Range(0, (int)(end - start).TotalHours)
                .Select(hour => hours.GetValueOrDefault(start.AddHours(hour), double.NaN)),
        ];
        var missing = known.Count(double.IsNaN);
        var outside = hours.Count - (known.Length - missing);
        if (outside > 0)
        {
            notes.Add(
                Invariant(
                    $"took the twelve months from {first:yyyy-MM-dd}, which have the fewest gaps, and left out {outside:N0} other hours."
                )
            );
        }

        if (missing > 0)
        {
            notes.Add(
                Invariant(
                    $"{missing:N0} of the year's {known.Length:N0} hours are missing; assumed from the hours beside them, or from the same hour of similar days nearby."
                )
            );
        }

        return new HourlySeries(first, known.Select((value, hour) => double.IsNaN(value) ? Fill(hour) : value));

        double Fill(int hour) => Interpolate(known, hour) ?? FromSimilarDays(known, hour, first, path);
    }

    /// <summary>Equal rates give that very rate, with no rounding.</summary>
    private static double Mean(IEnumerable<double> rates) =>
        rates.Min() == rates.Max() ? rates.First() : rates.Average();

    private static double? Interpolate(double[] known, int hour)
    {
        return (Nearest(-1), Nearest(1)) is ({ } before, { } after) && after - before <= LongestInterpolated + 1
            ? double.Lerp(known[before], known[after], (double)(hour - before) / (after - before))
            : null;

        int? Nearest(int direction) =>
            Enumerable
                .Range(1, LongestInterpolated)
                .Select(k => (int?)(hour + direction * k))
                .FirstOrDefault(at => at >= 0 && at < known.Length && !double.IsNaN(known[at.Value]));
    }

    private static double FromSimilarDays(double[] known, int hour, DateOnly first, string path)
    {
        var day = hour / 24;
        var days = known.Length / 24;
        var withReading = Enumerable.Range(0, days).Where(other => !double.IsNaN(OnDay(other))).ToList();
        if (withReading.Count == 0)
        {
            throw new InputException(
                path,
                $"No twelve months of it have a reading at hour {hour % 24}. Give a more complete series."
            );
        }

        var alike = withReading.FindAll(other => IsWeekend(first.AddDays(other)) == IsWeekend(first.AddDays(day)));
        return (alike.Count > 0 ? alike : withReading).OrderBy(DaysApart).Take(DaysToAverage).Average(OnDay);

        double OnDay(int other) => known[24 * other + hour % 24];

        int DaysApart(int other) => Math.Min(Math.Abs(other - day), days - Math.Abs(other - day));
    }
}
