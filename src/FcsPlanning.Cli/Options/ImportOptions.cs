namespace FcsPlanning.Cli;

/// <summary>The options of <c>import</c>, each beside the setting of <see cref="CaseImport"/> that it fills.</summary>
internal sealed class ImportOptions
{
    private readonly Command command;
    private readonly Func<ParseResult, string, CaseImport> read;

    public ImportOptions(Command command)
    {
        this.command = command;
        var baseFile = Add<string?>(
            "--base",
            "CASE",
            "A case that gives all that the files do not; the starter case's prices and horizon by default."
        );
        var name = Add<string?>("--name", "NAME", "The case's name.");
        var tables = AddTables();
        var roads = AddRoads();
        var trips = AddTrips();
        var sites = AddSites();
        var grid = AddGrid();
        var days = AddDays();
        read = (line, defaultName) =>
            new CaseImport
            {
                Base = baseFile(line) is { } path ? CaseFile.Load(path) : null,
                Name = name(line) ?? (baseFile(line) is null ? defaultName : null),
                Tables = tables(line),
                Roads = roads(line),
                Trips = trips(line),
                Sites = sites(line),
                Grid = grid(line),
                Days = days(line),
            };
    }

    private delegate T Setting<out T>(ParseResult line);

    public CaseImport Read(ParseResult line, string defaultName) => read(line, defaultName);

    private static string[]? ListOf(string? names) =>
        names?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private Setting<TableOptions> AddTables()
    {
        var unit = AddChoice(
            "--length-unit",
            "The unit of lengths whose file names none.",
            "km",
            "miles",
            "metres",
            "feet"
        );
        var encoding = Add<string?>(
            "--encoding",
            "NAME",
            "The encoding of tables that are not Unicode, such as windows-1252."
        );
        var decimalMark = AddChoice(
            "--decimal",
            "The decimal mark, where the numbers do not show it.",
            "point",
            "comma"
        );
        var dates = AddChoice(
            "--dates",
            "The order of day and month, where the dates do not show it.",
            "day-first",
            "month-first"
        );
        return line => new TableOptions
        {
            LengthUnit = unit(line) is { } length ? Enum.Parse<LengthUnit>(length, ignoreCase: true) : null,
            Encoding = encoding(line),
            DecimalComma = decimalMark(line) is { } mark ? mark == "comma" : null,
            DayFirst = dates(line) is { } order ? order == "day-first" : null,
        };
    }

    private Setting<RoadImport> AddRoads()
    {
        var file = AddFile("--roads", "A table of roads, or a TNTP _net file.");
        var nodes = AddFile("--nodes", "A table of nodes, or a TNTP _node file.");
        var scale = Add<double?>("--length-scale", "FACTOR", "Multiplies every road's length.");
        var degrees = AddFlag("--degrees", "The nodes' x and y are longitude and latitude.");
        var range = Add<double?>("--range-km", "KM", "The EV's range on a full battery.");
        return line => new RoadImport
        {
            File = file(line),
            Nodes = nodes(line),
            LengthScale = scale(line),
            AreDegrees = degrees(line),
            RangeKm = range(line),
        };
    }

    private Setting<TripImport> AddTrips()
    {
        var file = AddFile("--trips", "A list or matrix of vehicles a day, or a TNTP _trips file.");
        var scale = Add<double?>("--trip-scale", "FACTOR", "Multiplies every trip's vehicles.");
        var oneWay = AddFlag("--one-way", "The trips end at their destinations, rather than drive back.");
        var per = AddChoice(
            "--trips-per",
            "The time that the trips' volumes are for; a day by default.",
            "day",
            "year"
        );
        var onlyLong = AddFlag("--long-trips", "First leave out the trips that need no charge on the road.");
        var busiest = Add<int?>("--busiest", "N", "Keep only this many trips.");
        var column = Add<string?>(
            "--district-column",
            "HEADER",
            "The column of --nodes that gives trips from each node their district."
        );
        var districts = Add<string?>(
            "--districts",
            "A,B,C",
            "Names between commas, to share the origins out among, busiest first."
        );
        return line => new TripImport
        {
            File = file(line),
            Scale = scale(line),
            OneWay = oneWay(line),
            ArePerYear = per(line) == "year",
            OnlyLong = onlyLong(line),
            Busiest = busiest(line),
            DistrictColumn = column(line),
            Districts = ListOf(districts(line)) ?? [],
        };
    }

    private Setting<SiteImport> AddSites()
    {
        var file = AddFile("--sites", "A table of candidate sites; with new roads, every node by default.");
        var places = AddFile("--bus-places", "A table of the buses' coordinates, to tie each site to the nearest.");
        return line => new SiteImport { File = file(line), BusPlaces = places(line) };
    }

    private Setting<GridImport> AddGrid()
    {
        var file = AddFile("--grid", "A MATPOWER .m feeder.");
        var ohmPerKm = Add<double?>("--ohm-per-km", "OHM", "Estimates the lengths of its lines; 0.4 by default.");
        var rating = Add<double?>("--rating-kva", "KVA", "The rating of its lines that have none.");
        var perPhase = AddFlag("--per-phase", "It gives power per phase and voltage to neutral.");
        var buses = AddFile("--buses", "A table of buses, instead of --grid.");
        var lines = AddFile("--lines", "A table of lines, with --buses.");
        var baseKv = Add<double?>("--base-kv", "KV", "The voltage of that grid.");
        return line => new GridImport
        {
            File = file(line),
            Matpower = new MatpowerOptions
            {
                OhmPerKm = ohmPerKm(line) ?? new MatpowerOptions().OhmPerKm,
                RatingKva = rating(line),
                IsPerPhase = perPhase(line),
            },
            Buses = buses(line),
            Lines = lines(line),
            BaseKv = baseKv(line),
        };
    }

    private Setting<DayImport> AddDays()
    {
        var traffic = AddSeries("traffic", "Hourly traffic counts.");
        var solar = AddSeries("solar", "Hourly solar output.");
        var load = AddSeries("load", "Hourly grid load.");
        var capacity = Add<double?>(
            "--solar-capacity",
            "POWER",
            "The installed solar power, in the series' unit; its peak by default."
        );
        var clusters = Add<int?>(
            "--days",
            "N",
            "Cluster the year into this many days, rather than by season and day type."
        );
        var seed = Add<int?>("--seed", "N", "The seed of the clustering; 1 by default.");
        var keepPeaks = AddFlag("--keep-peak", "Keep the peak days of traffic and load as days of their own.");
        var step = Add<int?>("--hours-per-step", "N", "The length of a step; 1 by default.");
        return line => new DayImport
        {
            Traffic = traffic(line),
            Solar = solar(line),
            Load = load(line),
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

    private Setting<SeriesFile?> AddSeries(string name, string description)
    {
        var file = AddFile($"--{name}", description);
        var columns = Add<string?>(
            $"--{name}-column",
            "HEADER",
            "Its column; several between commas, or 'all', are added up."
        );
        return line => file(line) is { } path ? new SeriesFile(path) { Columns = ListOf(columns(line)) } : null;
    }

    private Setting<string?> AddFile(string name, string description) => Add<string?>(name, "FILE", description);

    private Setting<bool> AddFlag(string name, string description) => Add<bool>(name, helpName: null, description);

    private Setting<string?> AddChoice(string name, string description, params string[] choices) =>
        Add(new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(choices));

    private Setting<T?> Add<T>(string name, string? helpName, string description) =>
        Add(new Option<T>(name) { Description = description, HelpName = helpName });

    private Setting<T?> Add<T>(Option<T> option)
    {
        command.Add(option);
        return line => line.GetValue(option);
    }
}
