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
        var exactIds = AddFlag(
            "--exact-ids",
            "Ids that differ only in case, accents, width or leading zeros are different ones."
        );
        var snap = Add<double?>(
            "--snap-km",
            "KM",
            "How far a point may be from a road; 10 for sites and 100 for the ends of trips by default."
        );
        var tables = AddTables();
        var roads = AddRoads();
        var trips = AddTrips();
        var sites = AddSites();
        var grid = AddGrid();
        var days = AddDays();
        var rules = AddRules();
        read = (line, defaultName) =>
            new CaseImport
            {
                Base = baseFile(line) is { } path ? CaseFile.Load(path) : null,
                Name = name(line) ?? (baseFile(line) is null ? defaultName : null),
                HasExactIds = exactIds(line),
                SnapKm = snap(line),
                Tables = tables(line),
                Roads = roads(line),
                Trips = trips(line),
                Sites = sites(line),
                Grid = grid(line),
                Days = days(line),
                Rules = rules(line),
            };
    }

    private delegate T Setting<out T>(ParseResult line);

    public CaseImport Read(ParseResult line, string defaultName) => read(line, defaultName);

    private static string[]? ListOf(string? names) =>
        names?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static (string Left, string Right) PairOf(string text, string option) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } left, var right]
            ? (left, right)
            : throw new InputException(option, $"'{text}' needs two names with = between them. See --help.");

    private static PowerUnit? PowerUnitOf(string? name) =>
        name switch
        {
            null => null,
            "kw" or "kwh" => PowerUnit.Kw,
            _ => PowerUnit.Mw,
        };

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
        var power = AddChoice("--power-unit", "The unit of powers whose header names none.", "kw", "mw");
        var impedance = AddChoice(
            "--impedance-unit",
            "The unit of impedances whose header names none.",
            "ohm",
            "ohm-per-km",
            "pu"
        );
        var baseMva = Add<double?>("--base-mva", "MVA", "The base of impedances that are per unit.");
        var crs = Add<string?>("--crs", "EPSG:N", "The coordinate system of files that name none; or a .prj file.");
        var columns = Add<string[]?>(
            "--column",
            "MEANING=HEADER",
            "Reads a header of any table as another, as in \"length (km)=Strecke\". Give it once for each."
        );
        return line => new TableOptions
        {
            PowerUnit = PowerUnitOf(power(line)),
            ImpedanceUnit = impedance(line) switch
            {
                null => null,
                "ohm" => ImpedanceUnit.Ohm,
                "pu" => ImpedanceUnit.PerUnit,
                _ => ImpedanceUnit.OhmPerKm,
            },
            BaseMva = baseMva(line),
            Crs = crs(line),
            Maps = new MapFormats(),
            ReadAs = (columns(line) ?? [])
                .Select(text => PairOf(text, "--column"))
                .DistinctBy(pair => pair.Right)
                .ToDictionary(pair => pair.Right, pair => pair.Left),
            LengthUnit = unit(line) is { } length ? Enum.Parse<LengthUnit>(length, ignoreCase: true) : null,
            Encoding = encoding(line),
            DecimalComma = decimalMark(line) is { } mark ? mark == "comma" : null,
            DayFirst = dates(line) is { } order ? order == "day-first" : null,
        };
    }

    private Setting<RoadImport> AddRoads()
    {
        var file = AddFile(
            "--roads",
            "A table, GeoJSON, Shapefile, GeoPackage, GraphML, GMNS folder, OpenStreetMap extract or TNTP _net file."
        );
        var nodes = AddFile("--nodes", "A table or map of nodes, or a TNTP _node file.");
        var classes = Add<string?>(
            "--road-class",
            "A,B",
            "The classes of road to keep; of OpenStreetMap, motorway and trunk by default."
        );
        var join = Add<double?>("--join-metres", "M", "Ties a line's loose end to a road this near; 5 by default.");
        var largest = AddFlag("--largest-piece", "Leave out the roads that are not tied to the largest piece.");
        var scale = Add<double?>("--length-scale", "FACTOR", "Multiplies every road's length.");
        var degrees = AddFlag("--degrees", "The nodes' x and y are longitude and latitude.");
        var range = Add<double?>("--range-km", "KM", "The EV's range on a full battery.");
        return line => new RoadImport
        {
            File = file(line),
            Nodes = nodes(line),
            Classes = ListOf(classes(line)) ?? [],
            JoinMetres = join(line),
            OnlyLargestPiece = largest(line),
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
        var where = AddWhere("--trips-where");
        var zones = AddFile("--zones", "A table or map of the zones that the trips run between.");
        var vehicle = Add<string?>(
            "--vehicle",
            "CLASS",
            "The class of these trips, from the base case's vehicles. They join its trips of other classes."
        );
        var gravity = AddGravity();
        return line => new TripImport
        {
            File = file(line),
            Where = where(line),
            Zones = zones(line),
            Gravity = gravity(line),
            Vehicle = vehicle(line),
            Scale = scale(line),
            OneWay = oneWay(line),
            ArePerYear = per(line) == "year",
            OnlyLong = onlyLong(line),
            Busiest = busiest(line),
            DistrictColumn = column(line),
            Districts = ListOf(districts(line)) ?? [],
        };
    }

    private Setting<RuleImport> AddRules()
    {
        var detour = Add<double?>("--detour", "SHARE", "How much longer than the shortest a route may be; 0.05 is 5%.");
        var routes = Add<int?>("--max-routes", "N", "The most routes that a trip chooses from; 3 by default.");
        var perKm = Add<double?>("--detour-per-km", "AMOUNT", "The cost of each km of detour.");
        var spacing = Add(Inputs.Rules("A spacing rule to add"));
        return line => new RuleImport
        {
            Detour = detour(line),
            MaxRoutes = routes(line),
            DetourPerKm = perKm(line),
            Spacing = spacing(line) ?? [],
        };
    }

    private Setting<GravityModel?> AddGravity()
    {
        var places = AddFile(
            "--places",
            "A table or map of places with their populations, to make up trips from by a gravity model."
        );
        var total = Add<double?>("--total-trips", "VEHICLES", "The vehicles of all those trips together.");
        var exponent = Add<double?>(
            "--gravity-exponent",
            "BETA",
            "How fast their traffic falls with distance; 2 by default."
        );
        return line =>
        {
            if (places(line) is null != total(line) is null)
            {
                throw new InputException(
                    "--places and --total-trips",
                    "A gravity model needs both. Give the other too."
                );
            }

            var model = places(line) is { } path ? new GravityModel(path, total(line)!.Value) : null;
            return model is null ? null : model with { Exponent = exponent(line) ?? model.Exponent };
        };
    }

    private Setting<SiteImport> AddSites()
    {
        var file = AddFile("--sites", "A table or map of candidate sites; with new roads, every node by default.");
        var where = AddWhere("--sites-where");
        var stations = AddFile(
            "--stations",
            "A table or map of the stations that stand, with their chargers or power."
        );
        var stationsWhere = AddWhere("--stations-where");
        var every = Add<double?>("--site-every", "KM", "Adds sites along the roads that are longer than this.");
        var places = AddFile("--bus-places", "A table of the buses' coordinates, to tie each site to the nearest.");
        return line => new SiteImport
        {
            File = file(line),
            Where = where(line),
            Stations = stations(line),
            StationsWhere = stationsWhere(line),
            EveryKm = every(line),
            BusPlaces = places(line),
        };
    }

    private Setting<GridImport> AddGrid()
    {
        var file = AddFile(
            "--grid",
            "A MATPOWER .m feeder, pandapower's JSON, or a folder or workbook of pandapower's, PyPSA's or MATPOWER's tables."
        );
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
        var solar = AddSeries("solar", "Hourly solar output, or irradiance.");
        var load = AddSeries("load", "Hourly grid load.");
        var price = AddSeries("price", "Hourly prices of energy.");
        var per = AddChoice("--price-per", "What those prices are for, where their header does not say.", "kwh", "mwh");
        var markup = Add<double?>(
            "--price-markup",
            "AMOUNT",
            "Network fees and taxes, to add to the price of each kWh."
        );
        var zone = Add<string?>(
            "--zone",
            "ZONE",
            "The case's local clock: a name such as Europe/Berlin, or an offset such as +10."
        );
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
            Price = price(line),
            PricePer = PowerUnitOf(per(line)),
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

    private Setting<SeriesFile?> AddSeries(string name, string description)
    {
        var file = AddFile($"--{name}", description);
        var columns = Add<string?>(
            $"--{name}-column",
            "HEADER",
            "Its column; several between commas, or 'all', are added up."
        );
        var time = Add<string?>(
            $"--{name}-time-column",
            "HEADER",
            "The column of its stamps, or those of its date and hour between commas."
        );
        var zone = Add<string?>($"--{name}-zone", "ZONE", "The clock of its stamps, such as UTC.");
        var stamps = AddChoice(
            $"--{name}-stamps",
            "Whether a stamp is the start or the end of its reading.",
            "start",
            "end"
        );
        var where = AddWhere($"--{name}-where");
        return line =>
            file(line) is not { } path
                ? null
                : new SeriesFile(path)
                {
                    Columns = ListOf(columns(line)),
                    TimeColumns = ListOf(time(line)),
                    Zone = zone(line),
                    StampsMarkEnds = stamps(line) is { } marked ? marked == "end" : null,
                    Where = where(line),
                };
    }

    private Setting<(string, string)?> AddWhere(string name)
    {
        var text = Add<string?>(name, "HEADER=VALUE", "Keeps only its rows with that value.");
        return line => text(line) is { } given ? PairOf(given, name) : null;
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
