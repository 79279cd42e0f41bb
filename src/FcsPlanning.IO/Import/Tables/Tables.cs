using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>Reads CSV and xlsx tables, whatever their encoding, separator, decimal mark or title rows. All throw <see cref="InputException"/>.</summary>
public static class Tables
{
    /// <summary>Roads from <c>from</c>, <c>to</c>, a length and perhaps <c>one way</c>. A road that is listed in both directions has each direction's length.</summary>
    public static Imported<IReadOnlyList<Road>> ReadRoads(string path, TableOptions? options = null)
    {
        var table = Open(path, options, [From, To, Length], [OneWay]);
        var rows = table.Read(row =>
            (
                Road: new Road(table.Id(row, From), table.Id(row, To), table.Km(row, Length)),
                OneWay: table.Flag(row, OneWay)
            )
        );
        var listed = rows.Select(row => (row.Road.From, row.Road.To)).ToHashSet();
        var single = rows.Count(row => row.OneWay is null && !listed.Contains((row.Road.To, row.Road.From)));
        return new(
            CaseTools.JoinDirections(
                rows.Select(row =>
                    row.Road with
                    {
                        OneWay = row.OneWay ?? (!table.Has(OneWay) && listed.Contains((row.Road.To, row.Road.From))),
                    }
                )
            ),
            single > 0 && 2 * single < rows.Count && !table.Has(OneWay)
                ?
                [
                    .. table.Notes,
                    $"{path}: most roads are listed in both directions, but {single} are not; assumed to be two-way. Add a column 'one way' if they are not.",
                ]
                : [.. table.Notes]
        );
    }

    /// <summary>Nodes from <c>node</c>, and perhaps a name and coordinates, decimal or in degrees, minutes and seconds. A table of roads with the place of each <c>source</c> will do.</summary>
    public static Imported<IReadOnlyList<Modeling.Node>> ReadNodes(string path, TableOptions? options = null)
    {
        var table = Open(path, options, [Headers.Node], [Name, Longitude, Latitude, X, Y, IsZone, Headers.District]);
        var nodes = table.Read(row =>
            Located(table, row, table.Id(row, Headers.Node)) with
            {
                Name = table.Text(row, Name),
                IsZone = table.Flag(row, IsZone) ?? false,
            }
        );
        var distinct = nodes.Distinct().ToList();
        return new(
            distinct,
            distinct.Count < nodes.Count
                ?
                [
                    .. table.Notes,
                    $"{path}: {nodes.Count - distinct.Count} rows repeat a node and its place, and are left out.",
                ]
                : [.. table.Notes]
        );
    }

    /// <summary>Sites from <c>node</c>, and perhaps their bus, costs and limits. One with no bus gets an empty id, for <see cref="CaseTools.TieToNearestBus"/>.</summary>
    public static Imported<IReadOnlyList<Site>> ReadSites(string path, TableOptions? options = null)
    {
        var table = Open(
            path,
            options,
            [SiteNode],
            [
                SiteBus,
                Cost,
                MinChargers,
                MaxChargers,
                MaxSolar,
                MaxStorage,
                Spare,
                ExistingChargers,
                ForcedFrom,
                AvailableFrom,
                Profile,
            ]
        );
        var sites = table.Read(row => new Site(table.Id(row, SiteNode), table.Text(row, SiteBus) ?? "")
        {
            Profile = table.Text(row, Profile) ?? "solar",
            Cost = table.Optional(row, Cost),
            MinChargers = table.Whole(row, MinChargers),
            MaxChargers = table.Whole(row, MaxChargers),
            MaxSolarKw = table.Optional(row, MaxSolar),
            MaxStorageKwh = table.Optional(row, MaxStorage),
            SpareKva = table.Optional(row, Spare),
            Existing = table.Whole(row, ExistingChargers) is not (null or 0) and var chargers
                ? new ExistingStation(chargers.Value)
                : null,
            ForcedFrom = table.Whole(row, ForcedFrom),
            AvailableFrom = table.Whole(row, AvailableFrom),
        });
        var distinct = sites.Distinct().ToList();
        return new(
            distinct,
            distinct.Count < sites.Count
                ? [.. table.Notes, $"{path}: {sites.Count - distinct.Count} rows repeat a site, and are left out."]
                : [.. table.Notes]
        );
    }

    /// <summary>Trips with a volume, from a list of <c>origin</c>, <c>destination</c> and <c>vehicles per day</c>, or from a matrix with origins down its side.</summary>
    public static Imported<IReadOnlyList<Trip>> ReadTrips(string path, TableOptions? options = null) =>
        TripTable.Read(path, options ?? new TableOptions());

    /// <summary>A grid from a table of buses and one of lines. Without a column <c>source</c>, the first bus is taken as the source.</summary>
    public static Imported<PowerGrid> ReadGrid(
        string busesPath,
        string linesPath,
        double baseKv,
        TableOptions? options = null
    ) => GridTables.Read((busesPath, options), (linesPath, options), baseKv);

    /// <summary>Where buses are, from <c>bus</c> and either coordinates or the road <c>node</c> that each lies at.</summary>
    public static IReadOnlyList<Modeling.Node> ReadBusPlaces(
        string path,
        IReadOnlyList<Modeling.Node> nodes,
        TableOptions? options = null
    )
    {
        var table = Open(path, options, [Headers.Bus], [Longitude, Latitude, X, Y, BusNode]);
        var known = nodes.ToLookup(node => node.Id);
        return table.Read(row =>
            table.Text(row, BusNode) is { } node && known[node].FirstOrDefault() is { } at
                ? at with
                {
                    Id = table.Id(row, Headers.Bus),
                }
                : Located(table, row, table.Id(row, Headers.Bus))
        );
    }

    /// <summary>Each node's district, from a column of the nodes' table.</summary>
    internal static Dictionary<string, string> ReadDistricts(string path, string? header, TableOptions options)
    {
        var column = header is null ? Headers.District : new Column(header.Replace(',', ' '));
        var table = header is null
            ? Open(path, options, [Headers.Node], [column])
            : Open(path, options, [Headers.Node, column], []);
        return table
            .Read(row => (Node: table.Id(row, Headers.Node), District: table.Text(row, column)))
            .Where(row => row.District is not null)
            .DistinctBy(row => row.Node)
            .ToDictionary(row => row.Node, row => row.District!);
    }

    internal static HeadedTable Open(string path, TableOptions? options, Column[] required, Column[] optional)
    {
        var sheets = Sheet.ReadAll(path, options ??= new TableOptions());
        return HeadedTable.Find(sheets, required, optional, options)
            ?? throw HeadedTable.NoHeader(path, sheets, HeadedTable.Describe(required));
    }

    private static Modeling.Node Located(HeadedTable table, SheetRow row, string id) =>
        new(id)
        {
            X = table.Optional(row, X),
            Y = table.Optional(row, Y),
            Longitude = table.Degrees(row, Longitude),
            Latitude = table.Degrees(row, Latitude),
        };
}
