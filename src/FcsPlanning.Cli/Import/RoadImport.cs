using FcsPlanning.Network;

namespace FcsPlanning.Cli;

/// <summary>Brings in roads and nodes.</summary>
internal sealed class RoadImport(ImportOptions files)
{
    private readonly Option<string?> roads = files.Add("--roads", "A table of roads, or a TNTP _net file.");
    private readonly Option<double?> scale = files.Add(
        new Option<double?>("--length-scale") { Description = "Multiplies every road's length.", HelpName = "FACTOR" }
    );
    private readonly Option<bool> degrees = files.Add(
        new Option<bool>("--degrees") { Description = "The nodes' x and y are longitude and latitude." }
    );
    private readonly Option<double?> range = files.Add(
        new Option<double?>("--range-km") { Description = "The EV's range on a full battery.", HelpName = "KM" }
    );

    public Option<string?> Nodes { get; } = files.Add("--nodes", "A table of nodes, or a TNTP _node file.");

    public bool IsGiven(ParseResult line) => line.GetValue(roads) is not null;

    public PlanningCase Apply(ParseResult line, PlanningCase planning, List<string> notes)
    {
        var nodes = files.Of(line, Nodes) is var (nodeFile, nodeOptions)
            ? ImportOptions.IsTntp(nodeFile)
                ? Tntp.ReadNodes(nodeFile, line.GetValue(degrees))
                :
                [
                    .. Tables
                        .ReadNodes(nodeFile, nodeOptions)
                        .Into(notes)
                        .Select(node => line.GetValue(degrees) ? InDegrees(node) : node),
                ]
            : IsGiven(line)
                ? []
                : planning.Nodes;
        var (network, zones) = files.Of(line, roads) is var (path, options)
            ? Read(path, options, notes)
            : (planning.Roads, []);
        var factor = ImportOptions.Positive(line, scale, 1);
        var strays = nodes
            .Select(node => node.Id)
            .Except(network.SelectMany(road => new[] { road.From, road.To }))
            .ToList();
        notes.AddRange(
            strays.Count > 0
                ?
                [
                    $"These nodes lie on no road, so check their spelling: {string.Join(", ", strays.Take(10))}{(strays.Count > 10 ? $" and {strays.Count - 10} more" : "")}.",
                ]
                : []
        );
        return planning with
        {
            Roads = [.. network.Select(road => road with { Km = Math.Round(factor * road.Km, 9) })],
            Nodes =
            [
                .. nodes
                    .Concat(zones.Except(nodes.Select(node => node.Id)).Select(id => new Node(id)))
                    .Select(node => zones.Contains(node.Id) ? node with { IsZone = true } : node),
            ],
            Vehicle = planning.Vehicle with { RangeKm = ImportOptions.Positive(line, range, planning.Vehicle.RangeKm) },
        };
    }

    private static Node InDegrees(Node node) =>
        node with
        {
            Longitude = node.Longitude ?? node.X,
            Latitude = node.Latitude ?? node.Y,
            X = null,
            Y = null,
        };

    private static (IReadOnlyList<Road> Roads, HashSet<string> Zones) Read(
        string path,
        TableOptions options,
        List<string> notes
    )
    {
        if (!ImportOptions.IsTntp(path))
        {
            return (Tables.ReadRoads(path, options).Into(notes), []);
        }

        var (links, zones) = Tntp.ReadNetwork(
            path,
            options.LengthUnit
                ?? throw new InputException(
                    path,
                    "A TNTP file does not say what unit its lengths are in. Give --length-unit km, miles, metres or feet."
                )
        );
        notes.Add(
            $"{path}: read {Figures.Whole(links.Count)} links{(zones.Count > 0 ? $", and {zones.Count} zones that no route may pass through" : "")}."
        );
        return (CaseTools.JoinDirections(links), [.. zones]);
    }
}
