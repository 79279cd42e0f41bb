namespace FcsPlanning.IO;

/// <summary>A file with an hourly series.</summary>
/// <param name="File">The table.</param>
public sealed record SeriesFile(string File)
{
    /// <summary>The headers of the columns to add up, or <c>all</c>; null where only one can be meant.</summary>
    public IReadOnlyList<string>? Columns { get; init; }
}

/// <summary>Brings in hourly series, in the case's units, and reduces them to days.</summary>
public sealed record DayImport
{
    /// <summary>Traffic counts.</summary>
    public SeriesFile? Traffic { get; init; }

    /// <summary>Solar output.</summary>
    public SeriesFile? Solar { get; init; }

    /// <summary>The grid's load.</summary>
    public SeriesFile? Load { get; init; }

    /// <summary>The installed solar power, in the series' unit; its peak by default.</summary>
    public double? SolarCapacity { get; init; }

    /// <summary>How the year becomes a few days.</summary>
    public DayReduction Reduction { get; init; } = new();

    internal string?[] Files => [Traffic?.File, Solar?.File, Load?.File];

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        (string Name, SeriesFile? File)[] series = [("traffic", Traffic), ("solar", Solar), ("load", Load)];
        var profiles = series
            .Where(one => one.File is not null)
            .ToDictionary(one => one.Name, one => Read(one.Name, one.File!, run));
        if (profiles.Count == 0)
        {
            if (run.Request.Base is null)
            {
                run.Note(
                    $"No hourly series were given (--traffic, --solar, --load); assumed the starter case's synthetic days."
                );
            }

            return planning;
        }

        var days = Reduce(profiles, run);
        var missing = planning
            .Days.SelectMany(day => day.Profiles.Keys)
            .Except(profiles.Keys)
            .ToDictionary(name => name, name => MeanDay(planning.Days, name));
        foreach (var name in missing.Keys)
        {
            run.Note(
                $"No series was given for {name}; assumed the {(run.Request.Base is null ? "synthetic starter" : "base")} case's mean day on all days."
            );
        }

        return planning with
        {
            Days = [.. days.Select(day => day with { Profiles = day.Profiles.Concat(missing).ToDictionary() })],
        };
    }

    private IReadOnlyList<Day> Reduce(Dictionary<string, HourlySeries> profiles, ImportRun run)
    {
        var (days, errors) = RepresentativeDays.Reduce(profiles, Reduction);
        if (profiles.Values.DistinctBy(series => series.Start).Count() > 1)
        {
            run.Note($"The series are from different years; matched by date and weekday, each keeping its mean.");
        }

        foreach (var (profile, hourly, peakKept, total) in errors)
        {
            run.Note(
                $"{days.Count} days stand for {profile}: the yearly total is off by {100 * Math.Abs(total):N2}%, hours by {100 * hourly:N2}% of the mean (root mean square), and {100 * peakKept:N2}% of the peak is kept."
            );
        }

        return days;
    }

    private IReadOnlyList<double> MeanDay(IReadOnlyList<Day> days, string profile)
    {
        var weight = days.Sum(day => day.DaysPerYear);
        return
        [
            .. Enumerable
                .Range(0, 24)
                .Chunk(Reduction.HoursPerStep)
                .Select(hours => Math.Round(hours.Average(MeanAt), 10)),
        ];

        double MeanAt(int hour) =>
            days.Sum(day => day.DaysPerYear * day.ValueOf(profile, StepAt(day, hour + 0.5))) / weight;

        int StepAt(Day day, double hour)
        {
            var steps = day.Profiles.GetValueOrDefault(profile)?.Count ?? 1;
            return (int)Math.Min(hour / day.HoursPerStep, steps - 1);
        }
    }

    private HourlySeries Read(string name, SeriesFile series, ImportRun run)
    {
        var (path, options) = run.FileOf(series.File)!;
        string[] usualWords = name switch
        {
            "traffic" => ["traffic", "volume", "vehicles", "count"],
            "solar" => ["solar", "pv"],
            _ => ["load", "demand"],
        };
        var read = run.Take(HourlySeries.Read(path, series.Columns, options, usualWords));
        var negative = read.Values.Count(value => value < 0);
        if (name != "load" && negative > 0)
        {
            run.Note($"{path}: {negative} hours are negative; taken as 0.");
            read = new HourlySeries(read.Start, read.Values.Select(value => Math.Max(0, value)));
        }

        var peak = read.Values.Max();
        if (peak <= 0)
        {
            throw new InputException(path, "No value in it is above 0. Choose another column or file.");
        }

        var (unit, meaning) = name switch
        {
            "traffic" => (24 * read.Values.Average(), "its mean day stands for each trip's vehicles a day"),
            "solar" when ImportRun.Positive(SolarCapacity, "--solar-capacity") is { } capacity => (
                capacity,
                "that is the installed power"
            ),
            "solar" when peak <= 1 => (1, "assumed to be output per kW installed already"),
            "solar" => (peak, "assumed that its peak is the installed power (--solar-capacity)"),
            _ => (peak, "assumed that the buses' loads are those of its peak"),
        };
        run.Note($"{path}: its year totals {read.Values.Sum():N2}. Divided by {unit:#,0.###}: {meaning}.");
        return read.Scaled(1 / unit);
    }
}
