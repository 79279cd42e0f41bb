using static FcsPlanning.IO.Headers;
using Node = FcsPlanning.Modeling.Node;

namespace FcsPlanning.IO;

/// <summary>Reads CSV and xlsx tables, whatever their encoding, separator, decimal mark or title rows. All throw <see cref="InputException"/>.</summary>
public static class Tables
{
    /// <summary>Roads from <c>from</c>, <c>to</c>, a length and perhaps <c>one way</c>. A road that is listed in both directions has each direction's length.</summary>
    public static Imported<IReadOnlyList<Road>> ReadRoads(string path, TableOptions? options = null)
    {
        var roads = RoadFiles.Read(path, options ?? new TableOptions());
        return new(roads.Roads, roads.Notes);
    }

    /// <summary>Nodes from <c>node</c>, and perhaps a name and coordinates, decimal or in degrees, minutes and seconds. A table of roads with the place of each <c>source</c> will do.</summary>
    public static Imported<IReadOnlyList<Node>> ReadNodes(string path, TableOptions? options = null)
    {
        options ??= new TableOptions();
        return NodesOf(OpenNodes(Sheet.ReadAll(path, options), path, options));
    }

    /// <summary>Sites from <c>node</c>, and perhaps their bus, costs and limits. One with no bus gets an empty id, for <see cref="CaseTools.TieToNearestBus"/>.</summary>
    public static Imported<IReadOnlyList<Site>> ReadSites(string path, TableOptions? options = null)
    {
        var list = SiteTable.Open(path, options ?? new TableOptions(), SiteTable.Figures);
        var node = list.NodeColumn ?? throw list.NamesNoNode();
        return WithoutRepeats(list.Table.Read(row => list.SiteOf(row, list.Table.Id(row, node))), list.Table, "a site");
    }

    /// <summary>Trips with a volume, from a list of <c>origin</c>, <c>destination</c> and <c>vehicles per day</c>, or from a matrix with origins down its side.</summary>
    public static Imported<IReadOnlyList<Trip>> ReadTrips(string path, TableOptions? options = null)
    {
        var table = TripTable.Read(path, options ?? new TableOptions());
        return table.Ends.Count == 0
            ? new(table.Trips, table.Notes)
            : throw new InputException(
                path,
                "Its trips end at coordinates, which need roads to be snapped onto. Read it with CaseImport."
            );
    }

    /// <summary>A grid from a table of buses and one of lines. Without a column <c>source</c>, the first bus is taken as the source.</summary>
    public static Imported<PowerGrid> ReadGrid(
        string busesPath,
        string linesPath,
        double baseKv,
        TableOptions? options = null
    )
    {
        options ??= new TableOptions();
        var read = GridTables.Read(
            new InputFile(busesPath, options),
            new InputFile(linesPath, options),
            baseKv,
            new MatpowerOptions()
        );
        return new(read.Grid, read.Notes);
    }

    /// <summary>Where buses are, from <c>bus</c> and either coordinates or the road <c>node</c> that each lies at.</summary>
    public static IReadOnlyList<Node> ReadBusPlaces(
        string path,
        IReadOnlyList<Node> nodes,
        TableOptions? options = null
    )
    {
        var table = HeaderSearch.Open(path, options, [Headers.Bus], [.. Coordinates, BusNode]);
        var positions = new Positions(table);
        var known = nodes.ToLookup(node => node.Id);
        return table.Read(row =>
        {
            var bus = table.Id(row, Headers.Bus);
            var node = known[table.Text(row, BusNode) ?? ""].FirstOrDefault();
            return node is null ? positions.Of(row, bus) : node with { Id = bus };
        });
    }

    internal static HeadedTable OpenNodes(
        List<Sheet> sheets,
        string path,
        TableOptions options,
        params Column[] others
    ) =>
        HeaderSearch.Require(
            sheets,
            path,
            [Headers.Node],
            [Name, .. Coordinates, IsZone, Headers.District, .. others],
            options
        );

    internal static Imported<IReadOnlyList<Node>> NodesOf(HeadedTable table)
    {
        var positions = new Positions(table);
        var nodes = table.Read(row =>
            positions.Of(row, table.Id(row, Headers.Node)) with
            {
                Name = table.Text(row, Name),
                IsZone = table.Flag(row, IsZone) ?? false,
            }
        );
        return WithoutRepeats(nodes, table, "a node and its place");
    }

    /// <summary>Each node's district, from a column of the nodes' table.</summary>
    internal static Dictionary<string, string> ReadDistricts(string path, string? header, TableOptions options)
    {
        var column = header is null ? Headers.District : new Column(header.Replace(',', ' '));
        var table = header is null
            ? HeaderSearch.Open(path, options, [Headers.Node], [column])
            : HeaderSearch.Open(path, options, [Headers.Node, column], []);
        return table
            .Read(row => (Node: table.Id(row, Headers.Node), District: table.Text(row, column)))
            .Where(row => row.District is not null)
            .DistinctBy(row => row.Node)
            .ToDictionary(row => row.Node, row => row.District!);
    }

    private static Imported<IReadOnlyList<T>> WithoutRepeats<T>(List<T> items, HeadedTable table, string what)
    {
        List<T> distinct = [.. items.Distinct()];
        List<string> notes = [.. table.Notes];
        if (distinct.Count < items.Count)
        {
            notes.Add(
                Invariant($"{table.Sheet.Name}: {items.Count - distinct.Count} rows repeat {what}, and are left out.")
            );
        }

        return new(distinct, notes);
    }
}
