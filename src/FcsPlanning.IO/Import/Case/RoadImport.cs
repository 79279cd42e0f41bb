namespace FcsPlanning.IO;

/// <summary>Brings in roads and nodes.</summary>
public sealed record RoadImport
{
    /// <summary>A table of roads, or a TNTP <c>_net</c> file.</summary>
    public string? File { get; init; }

    /// <summary>A table of nodes, or a TNTP <c>_node</c> file.</summary>
    public string? Nodes { get; init; }

    /// <summary>Multiplies every road's length.</summary>
    public double? LengthScale { get; init; }

    /// <summary>Whether the nodes' x and y are longitude and latitude.</summary>
    public bool AreDegrees { get; init; }

    /// <summary>The EV's range on a full battery.</summary>
    public double? RangeKm { get; init; }

    internal string?[] Files => [File, Nodes];

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        var nodes = ReadNodes(planning, run);
        var (roads, zones) = run.FileOf(File) is { } file ? ReadRoads(file, run) : (planning.Roads, []);
        var strays = nodes.Select(node => node.Id).Except(CaseTools.NodesOf(roads)).ToList();
        if (strays.Count > 0)
        {
            run.Note($"These nodes lie on no road, so check their spelling: {ImportRun.Some(strays)}.");
        }

        var factor = ImportRun.Positive(LengthScale, "--length-scale") ?? 1;
        var unlisted = zones.Except(nodes.Select(node => node.Id)).Select(id => new Node(id));
        return planning with
        {
            Roads = [.. roads.Select(road => road with { Km = Math.Round(factor * road.Km, 9) })],
            Nodes =
            [
                .. nodes.Concat(unlisted).Select(node => node with { IsZone = node.IsZone || zones.Contains(node.Id) }),
            ],
            Vehicle = planning.Vehicle with
            {
                RangeKm = ImportRun.Positive(RangeKm, "--range-km") ?? planning.Vehicle.RangeKm,
            },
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

    private static (IReadOnlyList<Road> Roads, HashSet<string> Zones) ReadRoads(InputFile file, ImportRun run)
    {
        if (!file.IsTntp)
        {
            return (run.Take(Tables.ReadRoads(file.Path, file.Options)), []);
        }

        var unit = file.Options.LengthUnit
            ?? throw new InputException(
                file.Path,
                "A TNTP file does not say what unit its lengths are in. Give --length-unit km, miles, metres or feet."
            );
        var (links, zones) = Tntp.ReadNetwork(file.Path, unit);
        var andZones = zones.Count > 0 ? Invariant($", and {zones.Count} zones that no route may pass through") : "";
        run.Note($"{file.Path}: read {links.Count:N0} links{andZones}.");
        return (CaseTools.JoinDirections(links), [.. zones]);
    }

    private IReadOnlyList<Node> ReadNodes(PlanningCase planning, ImportRun run)
    {
        if (run.FileOf(Nodes) is not { } file)
        {
            // The base case's nodes belong to its own roads.
            return File is null ? planning.Nodes : [];
        }

        if (file.IsTntp)
        {
            return Tntp.ReadNodes(file.Path, AreDegrees);
        }

        var nodes = run.Take(Tables.ReadNodes(file.Path, file.Options));
        return AreDegrees ? [.. nodes.Select(InDegrees)] : nodes;
    }
}
