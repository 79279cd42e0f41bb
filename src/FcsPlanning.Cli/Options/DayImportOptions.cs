namespace FcsPlanning.Cli;

/// <summary>The options of <c>import</c> for hourly series, and the days that they become.</summary>
internal static class DayImportOptions
{
    public static Setting<DayImport> AddDays(OptionSet options)
    {
        var traffic = AddSeries(options, "traffic", "Hourly traffic counts.");
        var solar = AddSeries(options, "solar", "Hourly solar output, or irradiance.");
        var load = AddSeries(options, "load", "Hourly grid load.");
        var price = AddSeries(options, "price", "Hourly prices of energy.");
        var per = options.AddChoice(
            "--price-per",
            "What those prices are for, where their header does not say.",
            "kwh",
            "mwh"
        );
        var markup = options.Add<double?>(
            "--price-markup",
            "AMOUNT",
            "Network fees and taxes, to add to the price of each kWh."
        );
        var zone = options.Add<string?>(
            "--zone",
            "ZONE",
            "The case's local clock: a name such as Europe/Berlin, or an offset such as +10."
        );
        var capacity = options.Add<double?>(
            "--solar-capacity",
            "POWER",
            "The installed solar power, in the series' unit; its peak by default."
        );
        var clusters = options.Add<int?>(
            "--days",
            "N",
            "Cluster the year into this many days, rather than by season and day type."
        );
        var seed = options.Add<int?>("--seed", "N", "The seed of the clustering; 1 by default.");
        var keepPeaks = options.AddFlag("--keep-peak", "Keep the peak days of traffic and load as days of their own.");
        var step = options.Add<int?>("--hours-per-step", "N", "The length of a step; 1 by default.");
        return line => new DayImport
        {
            Traffic = traffic(line),
            Solar = solar(line),
            Load = load(line),
            Price = price(line),
            PricePer = TableImportOptions.PowerUnitOf(per(line)),
            PriceMarkupPerKwh = markup(line) ?? 0,
            Zone = zone(line),
            SolarCapacity = capacity(line),
            Reduction = new DayReduction
            {
                Clusters = clusters(line),
                Seed = seed(line) ?? 1,
                KeepPeakDays = keepPeaks(line),
                HoursPerStep = step(line) ?? 1,
            },
        };
    }

    private static Setting<SeriesFile?> AddSeries(OptionSet options, string name, string description)
    {
        var file = options.AddFile($"--{name}", description);
        var columns = options.Add<string?>(
            $"--{name}-column",
            "HEADER",
            "Its column; several between commas, or 'all', are added up."
        );
        var time = options.Add<string?>(
            $"--{name}-time-column",
            "HEADER",
            "The column of its stamps, or those of its date and hour between commas."
        );
        var zone = options.Add<string?>($"--{name}-zone", "ZONE", "The clock of its stamps, such as UTC.");
        var stamps = options.AddChoice(
            $"--{name}-stamps",
            "Whether a stamp is the start or the end of its reading.",
            "start",
            "end"
        );
        var where = options.AddWhere($"--{name}-where");
        return line =>
            file(line) is not { } path
                ? null
                : new SeriesFile(path)
                {
                    Columns = OptionSet.ListOf(columns(line)),
                    TimeColumns = OptionSet.ListOf(time(line)),
                    Zone = zone(line),
                    StampsMarkEnds = stamps(line) is { } marked ? marked == "end" : null,
                    Where = where(line),
                };
    }
}
