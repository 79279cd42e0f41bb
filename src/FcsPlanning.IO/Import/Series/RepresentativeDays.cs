namespace FcsPlanning.IO;

/// <summary>How a year is reduced to a few days.</summary>
public sealed record DayReduction
{
    /// <summary>The number of clusters; null for four seasons, each with a weekday and a weekend day.</summary>
    public int? Clusters { get; init; }

    /// <summary>The seed of the clustering.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Whether the days with the highest hour of traffic and of load stand by themselves, besides the others.</summary>
    public bool KeepPeakDays { get; init; }

    /// <summary>The length of a step, which must divide 24.</summary>
    public int HoursPerStep { get; init; } = 1;
}

/// <summary>Days that stand for a year, and how well they do.</summary>
/// <param name="Days">The days. Each is the mean of those that it stands for, so every yearly total is kept.</param>
/// <param name="Errors">One per profile.</param>
public sealed record ReducedYear(IReadOnlyList<Day> Days, IReadOnlyList<ReductionError> Errors);

/// <summary>What a reduction loses of one profile.</summary>
/// <param name="Profile">The profile.</param>
/// <param name="Hourly">The root mean square error over all hours, as a share of the mean value.</param>
/// <param name="PeakKept">The highest value of the days, as a share of the year's.</param>
/// <param name="Total">The error in the yearly total, as a share of it.</param>
public sealed record ReductionError(string Profile, double Hourly, double PeakKept, double Total);

/// <summary>Reduces hourly series to weighted representative days.</summary>
public static class RepresentativeDays
{
    /// <summary>The decimals of a profile's values.</summary>
    internal const int Decimals = 10;

    // Keeps a profile that is zero throughout from dividing by zero.
    private const double LeastSize = 1e-300;

    private static readonly string[] Seasons = ["Dec-Feb", "Mar-May", "Jun-Aug", "Sep-Nov"];

    /// <summary>
    /// Reduces profiles that are already in the case's units. They follow the calendar of <c>traffic</c>, or else of the first by name.
    /// One from another year is matched by date and weekday, and keeps its mean.
    /// </summary>
    /// <exception cref="InputException">A setting is out of range.</exception>
    public static ReducedYear Reduce(IReadOnlyDictionary<string, HourlySeries> profiles, DayReduction? reduction = null)
    {
        ArgumentNullException.ThrowIfNull(profiles);
        reduction ??= new DayReduction();
        Check(profiles.Count, reduction);
        var calendar = profiles.GetValueOrDefault("traffic")
            ?? profiles.MinBy(profile => profile.Key, StringComparer.Ordinal).Value;
        var year = profiles
            .OrderBy(profile => profile.Key, StringComparer.Ordinal)
            .ToDictionary(profile => profile.Key, profile => Align(profile.Value, calendar));
        var peaks = reduction.KeepPeakDays ? PeakDays(year) : [];
        var rest = Enumerable.Range(0, calendar.Days).Except(peaks.Select(peak => peak.Members[0])).ToList();
        var usual = reduction.Clusters is { } count
            ? Clustered(year, rest, count, reduction.Seed, calendar.Start)
            : Seasonal(rest, calendar.Start);
        List<(string Name, List<int> Members)> groups = [.. usual, .. peaks];

        var days = groups.ConvertAll(group => new Day
        {
            Name = group.Name,
            DaysPerYear = group.Members.Count,
            HoursPerStep = reduction.HoursPerStep,
            Profiles = year.ToDictionary(
                profile => profile.Key,
                profile => MeanOf(profile.Value, group.Members, reduction.HoursPerStep)
            ),
        });
        var members = groups.ConvertAll(group => group.Members);
        return new ReducedYear(days, [.. year.Select(profile => ErrorOf(profile.Key, profile.Value, members, days))]);
    }

    private static List<(string Name, List<int> Members)> PeakDays(Dictionary<string, double[][]> year) =>
        [
            .. year.Where(profile => profile.Key is "traffic" or "load")
                .Select(profile =>
                    (Name: $"peak {profile.Key}", Day: profile.Value.Index().MaxBy(day => day.Item.Max()).Index)
                )
                .DistinctBy(peak => peak.Day)
                .Select(peak => (peak.Name, new List<int> { peak.Day })),
        ];

    private static IReadOnlyList<double> MeanOf(double[][] profile, List<int> members, int hoursPerStep) =>
        [
            .. Enumerable
                .Range(0, 24)
                .Chunk(hoursPerStep)
                .Select(hours => members.Average(day => hours.Average(hour => profile[day][hour])))
                .Select(mean => Math.Round(mean, Decimals)),
        ];

    private static ReductionError ErrorOf(string name, double[][] profile, List<List<int>> members, List<Day> days)
    {
        var hours = (
            from kept in days.Zip(members)
            from day in kept.Second
            from hour in Enumerable.Range(0, 24)
            select (True: profile[day][hour], Kept: kept.First.Profiles[name][hour / (int)kept.First.HoursPerStep])
        ).ToList();

        var mean = Math.Max(LeastSize, hours.Average(hour => Math.Abs(hour.True)));
        var peak = hours.Max(hour => hour.True);
        return new ReductionError(
            name,
            Hourly: Math.Sqrt(hours.Average(hour => Math.Pow(hour.Kept - hour.True, 2))) / mean,
            PeakKept: peak > 0 ? hours.Max(hour => hour.Kept) / peak : 1,
            Total: hours.Average(hour => hour.Kept - hour.True) / mean
        );
    }

    private static void Check(int profiles, DayReduction reduction)
    {
        FaultList faults = [];
        faults.Within("profiles", profiles, 1);
        faults.Within("clusters", reduction.Clusters, 1, 366);
        if (reduction.HoursPerStep < 1 || 24 % reduction.HoursPerStep != 0)
        {
            faults.Add("hours per step", "Give 1, 2, 3, 4, 6, 8, 12 or 24.");
        }

        faults.ThrowIfAny();
    }

    /// <summary>The series by day of another calendar: the nearest date that falls on the same weekday.</summary>
    private static double[][] Align(HourlySeries series, HourlySeries calendar)
    {
        var own = series.Values.Chunk(24).ToArray();
        var byDate = Enumerable
            .Range(0, series.Days)
            .ToDictionary(day => (series.Start.AddDays(day).Month, series.Start.AddDays(day).Day));
        var days = Enumerable
            .Range(0, calendar.Days)
            .Select(day => own[NearestTo(calendar.Start.AddDays(day))])
            .ToList();

        // A few days come twice and a few not at all. A mean near zero, as of prices, cannot be kept by a factor.
        var wanted = series.Values.Average();
        var got = days.Average(day => day.Average());
        var factor = wanted / got is > 0.5 and < 2 ? wanted / got : 1;
        return [.. days.Select(day => Array.ConvertAll(day, value => factor * value))];

        int NearestTo(DateOnly date)
        {
            var same = byDate.TryGetValue((date.Month, date.Day), out var found)
                ? found
                : byDate.GetValueOrDefault((date.Month, date.Day - 1));

            // From three days back to three ahead.
            var near = same + (date.DayOfWeek - series.Start.AddDays(same).DayOfWeek + 10) % 7 - 3;
            if (near < 0)
            {
                return near + 7;
            }

            return near < own.Length ? near : near - 7;
        }
    }

    private static IEnumerable<(string Name, List<int> Members)> Seasonal(List<int> days, DateOnly start) =>
        days.GroupBy(day =>
                (Season: start.AddDays(day).Month % 12 / 3, Weekend: GapFiller.IsWeekend(start.AddDays(day)))
            )
            .OrderBy(group => group.Key)
            .Select(group =>
                ($"{Seasons[group.Key.Season]} {(group.Key.Weekend ? "weekend" : "weekday")}", group.ToList())
            );

    private static IEnumerable<(string Name, List<int> Members)> Clustered(
        Dictionary<string, double[][]> year,
        List<int> days,
        int count,
        int seed,
        DateOnly start
    )
    {
        // Each profile weighs the same, whatever its unit.
        var scaled = year
            .Values.Select(profile => (Days: profile, Size: Math.Max(LeastSize, profile.Max(day => day.Max(Math.Abs)))))
            .ToList();
        double[][] points =
        [
            .. days.Select(day =>
                scaled.SelectMany(profile => profile.Days[day].Select(value => value / profile.Size)).ToArray()
            ),
        ];
        return count >= days.Count
            ? days.Select(day => (Invariant($"{start.AddDays(day):yyyy-MM-dd}"), new List<int> { day }))
            : days.Zip(KMeans.Cluster(points, count, seed))
                .GroupBy(day => day.Second, day => day.First)
                .Select((members, k) => (Invariant($"cluster {k + 1}"), members.ToList()));
    }
}
