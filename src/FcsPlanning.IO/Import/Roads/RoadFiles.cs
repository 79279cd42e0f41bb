using static FcsPlanning.IO.Headers;
using Node = FcsPlanning.Modeling.Node;

namespace FcsPlanning.IO;

/// <summary>A road network as it was read.</summary>
/// <param name="Roads">The roads.</param>
/// <param name="Nodes">The nodes, where the same files give them.</param>
/// <param name="Notes">What was assumed or left out.</param>
internal sealed record RoadReading(List<Road> Roads, List<Node> Nodes, List<string> Notes)
{
    /// <summary>The lengths' unit, where it comes from another file than they do, and so may well be wrong.</summary>
    public LengthUnit? BorrowedUnit { get; init; }

    /// <summary>Whether the nodes are only where lines happen to end, so that no other file can name them.</summary>
    public bool HasMadeUpIds { get; init; }

    /// <summary>The node that stands for each zone.</summary>
    public Dictionary<string, string> NodeOfZone { get; init; } = [];
}

/// <summary>Tells the kinds of road file apart: GraphML, GMNS, or a table or map.</summary>
internal static class RoadFiles
{
    public static RoadReading Read(string path, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        options = options with { MapContent = MapContent.Roads };
        if (path.EndsWith(".graphml", StringComparison.OrdinalIgnoreCase))
        {
            return ReadGraphMl(path, options);
        }

        var links = Directory.Exists(path) ? System.IO.Path.Combine(path, "link.csv") : path;
        var isGmns = System.IO.Path.GetFileName(links) == "link.csv" && File.Exists(Beside(links, "node.csv"));
        return isGmns ? ReadGmns(links, options) : RoadTable.Read(Sheet.ReadAll(links, options), links, options);
    }

    private static string Beside(string path, string name) =>
        System.IO.Path.Combine(System.IO.Path.GetDirectoryName(path) ?? "", name);

    private static RoadReading ReadGraphMl(string path, TableOptions options)
    {
        var (nodes, edges, graph) = GraphMl.Read(path);
        var isFromOsmnx = graph.GetValueOrDefault("created_with", "").StartsWith("OSMnx", StringComparison.Ordinal);
        options = options with
        {
            Crs = graph.GetValueOrDefault("crs") is { Length: > 0 } crs ? crs : options.Crs,
            LengthUnit = isFromOsmnx ? LengthUnit.Metres : options.LengthUnit,
        };

        var roads = RoadTable.Read([edges], path, options);
        return nodes.Rows.Count > 1 ? WithNodes(roads, Tables.OpenNodes([nodes], path, options)) : roads;
    }

    private static RoadReading ReadGmns(string links, TableOptions options)
    {
        var (unit, crs) = ReadConfiguration(Beside(links, "config.csv"), options);
        var stated = options with { LengthUnit = options.LengthUnit ?? unit, Crs = options.Crs ?? crs };
        // Coordinates tell a wrong unit better than the lengths alone do.
        var isCheckedLater = options.LengthUnit is null && stated.Crs is not null;
        var roads = RoadTable.Read(
            Sheet.ReadAll(links, stated),
            links,
            stated with
            {
                AllowsAnyLength = stated.AllowsAnyLength || isCheckedLater,
            }
        );

        var path = Beside(links, "node.csv");
        var nodes = Tables.OpenNodes(Sheet.ReadAll(path, stated), path, stated, Zone, NodeType);
        return WithNodes(roads, nodes) with
        {
            BorrowedUnit = options.LengthUnit is null ? unit : null,
            NodeOfZone = ZonesOf(nodes),
        };
    }

    private static (LengthUnit? Unit, string? Crs) ReadConfiguration(string path, TableOptions options)
    {
        Column length = new("long length");
        Column system = new("crs");
        if (
            !File.Exists(path)
            || HeaderSearch.Find(Sheet.ReadAll(path, options), [], [length, system], options)
                is not { Rows: [var row, ..] } table
        )
        {
            return (null, null);
        }

        LengthUnit? unit = Column.Simplify(table.Text(row, length) ?? "") switch
        {
            "mile" or "miles" or "mi" => LengthUnit.Miles,
            "km" or "kilometer" or "kilometre" => LengthUnit.Km,
            "m" or "meter" or "metre" => LengthUnit.Metres,
            "foot" or "feet" or "ft" => LengthUnit.Feet,
            _ => null,
        };
        return (unit, table.Text(row, system));
    }

    private static RoadReading WithNodes(RoadReading roads, HeadedTable table)
    {
        if (roads.HasMadeUpIds)
        {
            throw new InputException(
                table.Sheet.Name,
                "The links do not name these nodes. Give them the columns from_node_id and to_node_id."
            );
        }

        var (nodes, notes) = Tables.NodesOf(table);
        return roads with { Nodes = [.. nodes], Notes = [.. roads.Notes, .. notes] };
    }

    /// <summary>A zone's centroid if it has one, or else the node of its own id, or else its first.</summary>
    private static Dictionary<string, string> ZonesOf(HeadedTable nodes) =>
        nodes
            .Rows.Where(row => nodes.Text(row, Zone) is not null)
            .GroupBy(row => nodes.Text(row, Zone)!)
            .ToDictionary(
                zone => zone.Key,
                zone =>
                    nodes.Id(
                        zone.MaxBy(row =>
                            (nodes.Text(row, NodeType) == "centroid", nodes.Id(row, Headers.Node) == zone.Key)
                        )!,
                        Headers.Node
                    )
            );
}
