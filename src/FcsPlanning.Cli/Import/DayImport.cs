namespace FcsPlanning.Cli;

/// <summary>Brings in hourly series, in the case's units, and reduces them to days.</summary>
internal sealed class DayImport(ImportOptions files)
{
    private readonly Series[] all =
    [
        new(files, "traffic", "Hourly traffic counts.", ["traffic", "volume", "vehicles", "count"]),
        new(files, "solar", "Hourly solar output.", ["solar", "pv"]),
        new(files, "load", "Hourly grid load.", ["load", "demand"]),
    ];

    private readonly Option<double?> capacity = files.Add(
        new Option<double?>("--solar-capacity")
        {
            Description = "The installed solar power, in the series' unit; its peak by default.",
            HelpName = "POWER",
        }
    );
    private readonly Option<int?> clusters = files.Add(
        new Option<int?>("--days")
        {
            Description = "Cluster the year into this many days, rather than by season and day type.",
            HelpName = "N",
        }
    );
    private readonly Option<int> seed = files.Add(
        new Option<int>("--seed")
        {
            Description = "The seed of the clustering.",
            DefaultValueFactory = _ => 1,
            HelpName = "N",
        }
    );
    private readonly Option<bool> keepPeaks = files.Add(
        new Option<bool>("--keep-peak") { Description = "Keep the peak days of traffic and load as days of their own." }
    );
    private readonly Option<int> step = files.Add(
        new Option<int>("--hours-per-step")
        {
            Description = "The length of a step.",
            DefaultValueFactory = _ => 1,
            HelpName = "N",
        }
    );

    public PlanningCase Apply(ParseResult line, PlanningCase planning, bool hasBase, List<string> notes)
    {
        var profiles = all.Where(series => line.GetValue(series.File) is not null)
            .ToDictionary(series => series.Name, series => Read(line, series, notes));
        if (profiles.Count == 0)
        {
            notes.AddRange(
                hasBase
                    ? []
                    :
                    [
                        "No hourly series were given (--traffic, --solar, --load); assumed the starter case's synthetic days.",
                    ]
            );
            return planning;
        }

        var (days, errors) = RepresentativeDays.Reduce(
            profiles,
            new DayReduction
            {
                Clusters = line.GetValue(clusters),
                Seed = line.GetValue(seed),
                KeepPeakDays = line.GetValue(keepPeaks),
                HoursPerStep = line.GetValue(step),
            }
        );
        notes.AddRange(
            profiles.Values.DistinctBy(series => series.Start).Count() > 1
                ? ["The series are from different years; matched by date and weekday, each keeping its mean."]
                : []
        );
        notes.AddRange(
            errors.Select(error =>
                $"{days.Count} days stand for {error.Profile}: the yearly total is off by {Figures.Percent(Math.Abs(error.Total))}, "
                + $"hours by {Figures.Percent(error.Hourly)} of the mean (root mean square), and {Figures.Percent(error.PeakKept)} of the peak is kept."
            )
        );
        var missing = planning
            .Days.SelectMany(day => day.Profiles.Keys)
            .Except(profiles.Keys)
            .ToDictionary(name => name, name => MeanDay(planning.Days, name, line.GetValue(step)));
        notes.AddRange(
            missing.Keys.Select(name =>
                $"No series was given for {name}; assumed the {(hasBase ? "base" : "synthetic starter")} case's mean day on all days."
            )
        );
        return planning with
        {
            Days = [.. days.Select(day => day with { Profiles = day.Profiles.Concat(missing).ToDictionary() })],
        };
    }

    private static IReadOnlyList<double> MeanDay(IReadOnlyList<Day> days, string profile, int hoursPerStep)
    {
        var weight = days.Sum(day => day.DaysPerYear);
        return
        [
            .. Enumerable
                .Range(0, 24)
                .Chunk(hoursPerStep)
                .Select(hours =>
                    Math.Round(
                        hours.Average(hour => days.Sum(day => day.DaysPerYear * ValueAt(day, hour + 0.5)) / weight),
                        10
                    )
                ),
        ];

        double ValueAt(Day day, double hour) =>
            day.Profiles.GetValueOrDefault(profile) is { Count: > 0 } values
                ? values[(int)Math.Clamp(hour / day.HoursPerStep, 0, values.Count - 1)]
            : profile == "price" ? 1
            : 0;
    }

    private HourlySeries Read(ParseResult line, Series series, List<string> notes)
    {
        var (path, options) = files.Of(line, series.File)!.Value;
        var read = HourlySeries
            .Read(path, line.GetValue(series.Column)?.Split(','), options, series.UsualWords)
            .Into(notes);
        if (series.Name != "load" && read.Values.Count(value => value < 0) is > 0 and var negative)
        {
            notes.Add($"{path}: {negative} hours are negative; taken as 0.");
            read = new HourlySeries(read.Start, read.Values.Select(value => Math.Max(0, value)));
        }

        var peak = read.Values.Max() is > 0 and var highest
            ? highest
            : throw new InputException(path, "No value in it is above 0. Choose another column or file.");
        var (unit, meaning) = series.Name switch
        {
            "traffic" => (24 * read.Values.Average(), "its mean day stands for each trip's vehicles a day"),
            "solar" when line.GetValue(capacity) is not null => (
                ImportOptions.Positive(line, capacity, 1),
                "that is the installed power"
            ),
            "solar" when peak <= 1 => (1, "assumed to be output per kW installed already"),
            "solar" => (peak, "assumed that its peak is the installed power (--solar-capacity)"),
            _ => (peak, "assumed that the buses' loads are those of its peak"),
        };
        notes.Add(Invariant($"{path}: its year totals {read.Values.Sum():N2}. Divided by {unit:#,0.###}: {meaning}."));
        return read.Scaled(1 / unit);
    }

    private sealed class Series(ImportOptions files, string name, string description, string[] usualWords)
    {
        public string Name => name;

        public string[] UsualWords => usualWords;

        public Option<string?> File { get; } = files.Add($"--{name}", description);

        public Option<string?> Column { get; } =
            files.Add(
                new Option<string?>($"--{name}-column")
                {
                    Description = "Its column; several between commas, or 'all', are added up.",
                    HelpName = "HEADER",
                }
            );
    }
}
