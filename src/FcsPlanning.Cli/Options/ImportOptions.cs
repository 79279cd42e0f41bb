namespace FcsPlanning.Cli;

/// <summary>The options of <c>import</c>, each beside the setting of <see cref="CaseImport"/> that it fills.</summary>
internal sealed class ImportOptions
{
    private readonly Func<ParseResult, string, CaseImport> read;

    public ImportOptions(Command command)
    {
        var options = new OptionSet(command);
        var baseFile = options.Add<string?>(
            "--base",
            "CASE",
            "A case that gives all that the files do not; the starter case's prices and horizon by default."
        );
        var name = options.Add<string?>("--name", "NAME", "The case's name.");
        var exactIds = options.AddFlag(
            "--exact-ids",
            "Ids that differ only in case, accents, width or leading zeros are different ones."
        );
        var snap = options.Add<double?>(
            "--snap-km",
            "KM",
            "How far a point may be from a road; 10 for sites and 100 for the ends of trips by default."
        );
        var tables = TableImportOptions.AddTables(options);
        var roads = NetworkImportOptions.AddRoads(options);
        var trips = NetworkImportOptions.AddTrips(options);
        var sites = NetworkImportOptions.AddSites(options);
        var grid = AddGrid(options);
        var days = DayImportOptions.AddDays(options);
        var rules = AddRules(options);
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

    public CaseImport Read(ParseResult line, string defaultName) => read(line, defaultName);

    private static Setting<GridImport> AddGrid(OptionSet options)
    {
        var file = options.AddFile(
            "--grid",
            "A MATPOWER .m feeder, pandapower's JSON, or a folder or workbook of pandapower's, PyPSA's or MATPOWER's tables."
        );
        var ohmPerKm = options.Add<double?>(
            "--ohm-per-km",
            "OHM",
            "Estimates the lengths of its lines; 0.4 by default."
        );
        var rating = options.Add<double?>("--rating-kva", "KVA", "The rating of its lines that have none.");
        var perPhase = options.AddFlag("--per-phase", "It gives power per phase and voltage to neutral.");
        var buses = options.AddFile("--buses", "A table of buses, instead of --grid.");
        var lines = options.AddFile("--lines", "A table of lines, with --buses.");
        var baseKv = options.Add<double?>("--base-kv", "KV", "The voltage of that grid.");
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

    private static Setting<RuleImport> AddRules(OptionSet options)
    {
        var detour = options.Add<double?>(
            "--detour",
            "SHARE",
            "How much longer than the shortest a route may be; 0.05 is 5%."
        );
        var routes = options.Add<int?>("--max-routes", "N", "The most routes that a trip chooses from; 3 by default.");
        var perKm = options.Add<double?>("--detour-per-km", "AMOUNT", "The cost of each km of detour.");
        var spacing = options.Add(Inputs.Rules("A spacing rule to add"));
        return line => new RuleImport
        {
            Detour = detour(line),
            MaxRoutes = routes(line),
            DetourPerKm = perKm(line),
            Spacing = spacing(line) ?? [],
        };
    }
}
