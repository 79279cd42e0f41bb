namespace FcsPlanning.IO;

/// <summary>A profile of a case as one day of 24 hours.</summary>
internal static class MeanDay
{
    /// <summary>By hour, the mean over the days, each with its weight in the year.</summary>
    public static double[] Of(IReadOnlyList<Day> days, string profile)
    {
        var weight = days.Sum(day => day.DaysPerYear);
        return
        [
            .. Enumerable
                .Range(0, 24)
                .Select(hour => days.Sum(day => day.DaysPerYear * ValueAt(day, hour + 0.5)) / weight),
        ];

        double ValueAt(Day day, double hour)
        {
            var steps = day.Profiles.GetValueOrDefault(profile)?.Count ?? 1;
            return steps == 0 || !(day.HoursPerStep > 0)
                ? 0
                : day.ValueOf(profile, (int)Math.Min(hour / day.HoursPerStep, steps - 1));
        }
    }
}
