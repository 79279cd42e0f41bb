namespace FcsPlanning.IO;

/// <summary>Makes one whole year out of readings with gaps and repeats.</summary>
internal static class GapFiller
{
    private const int LongestInterpolated = 3;
    private const int DaysToAverage = 4;

    public static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    public static HourlySeries YearOf(List<(DateTime Time, double Value)> readings, string path, List<string> notes)
    {
        var hours = readings
            .GroupBy(reading => reading.Time, reading => reading.Value)
            .ToDictionary(hour => hour.Key, hour => hour.Average());
        if (hours.Keys.Select(time => time.Hour).Distinct().Count() is < 24 and var covered)
        {
            throw new InputException(
                path,
                $"Its readings cover {covered} of the 24 hours of the day. Give hourly or finer readings, with zeros at night where that is so."
            );
        }

        var start = BestStart(hours.Keys);
        double[] known =
        [
            .. Enumerable
                .Range(0, (int)(start.AddYears(1) - start).TotalHours)
                .Select(hour => hours.GetValueOrDefault(start.AddHours(hour), double.NaN)),
        ];
        var first = DateOnly.FromDateTime(start);
        var missing = known.Count(double.IsNaN);
        notes.AddRange(
            hours.Count > known.Length - missing
                ?
                [
                    Invariant(
                        $"took the twelve months from {first:yyyy-MM-dd}, which have the fewest gaps, and left out {hours.Count - known.Length + missing:N0} other hours."
                    ),
                ]
                : []
        );
        notes.AddRange(
            readings.Count > hours.Count
                ?
                [
                    Invariant(
                        $"{readings.Count - hours.Count:N0} readings share their hour with another, and are averaged."
                    ),
                ]
                : []
        );
        notes.AddRange(
            missing > 0
                ?
                [
                    Invariant(
                        $"{missing:N0} of the year's {known.Length:N0} hours are missing; assumed from the hours beside them, or from the same hour of similar days nearby."
                    ),
                ]
                : []
        );
        return new HourlySeries(
            first,
            known.Select(
                (value, hour) =>
                    double.IsNaN(value) ? Interpolate(known, hour) ?? FromSimilarDays(known, hour, first, path) : value
            )
        );
    }

    /// <summary>A calendar year, unless twelve months from another month are clearly more complete.</summary>
    private static DateTime BestStart(IEnumerable<DateTime> times)
    {
        var months = times.CountBy(time => new DateTime(time.Year, time.Month, 1)).ToDictionary();
        return months
            .Keys.SelectMany(month => new[] { month, new DateTime(month.Year, 1, 1) })
            .Distinct()
            .OrderDescending()
            .MaxBy(start =>
                Enumerable.Range(0, 12).Sum(k => months.GetValueOrDefault(start.AddMonths(k)))
                    / (start.AddYears(1) - start).TotalHours
                + (start.Month == 1 ? 0.01 : 0)
            );
    }

    private static double? Interpolate(double[] known, int hour)
    {
        return (Nearest(-1), Nearest(1)) is ({ } before, { } after) && after - before <= LongestInterpolated + 1
            ? double.Lerp(known[before], known[after], (double)(hour - before) / (after - before))
            : null;

        int? Nearest(int direction) =>
            Enumerable
                .Range(1, LongestInterpolated)
                .Select(k => (int?)(hour + direction * k))
                .FirstOrDefault(at => (uint)at! < known.Length && !double.IsNaN(known[at.Value]));
    }

    private static double FromSimilarDays(double[] known, int hour, DateOnly first, string path)
    {
        var day = hour / 24;
        var days = known.Length / 24;
        var similar = Enumerable
            .Range(0, days)
            .Where(other => !double.IsNaN(known[24 * other + hour % 24]))
            .OrderBy(other =>
                (
                    IsWeekend(first.AddDays(other)) != IsWeekend(first.AddDays(day)),
                    Math.Min(Math.Abs(other - day), days - Math.Abs(other - day))
                )
            )
            .Take(DaysToAverage)
            .ToList();
        return similar.Count > 0
            ? similar
                .Where(other => IsWeekend(first.AddDays(other)) == IsWeekend(first.AddDays(similar[0])))
                .Average(other => known[24 * other + hour % 24])
            : throw new InputException(
                path,
                $"No twelve months of it have a reading at hour {hour % 24}. Give a more complete series."
            );
    }
}
