namespace FcsPlanning.IO;

/// <summary>Brings in roads and nodes.</summary>
public sealed record RoadImport
{
    private const double UsualJoinMetres = 5;

    /// <summary>A table of roads, a map of lines, a GraphML file, a folder of GMNS tables, or a TNTP <c>_net</c> file.</summary>
    public string? File { get; init; }

    /// <summary>A table or map of nodes, or a TNTP <c>_node</c> file.</summary>
    public string? Nodes { get; init; }

    /// <summary>The classes of road to keep, each with its ramps. None keeps all, or OpenStreetMap's motorways and trunk roads.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>How near a line must end to another to be tied to it; 5 m by default, and 0 for OpenStreetMap, which is exact.</summary>
    public double? JoinMetres { get; init; }

    /// <summary>Whether to leave out all roads that are not tied to the largest piece.</summary>
    public bool OnlyLargestPiece { get; init; }

    /// <summary>Multiplies every road's length.</summary>
    public double? LengthScale { get; init; }

    /// <summary>Whether the nodes' x and y are longitude and latitude.</summary>
    public bool AreDegrees { get; init; }

    /// <summary>The EV's range on a full battery.</summary>
    public double? RangeKm { get; init; }

    internal string?[] Files => [File, Nodes];

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        var file = run.FileOf(File);
        var read = file is null ? new RoadReading([.. planning.Roads], [.. planning.Nodes], []) : Read(file, run);
        run.Notes.AddRange(read.Notes);
        run.NodeOfZone = read.NodeOfZone;
        planning = planning with { Roads = read.Roads, Nodes = NodesOf(read, run) };
        if (file is not null)
        {
            planning = read.HasMadeUpIds ? Tidy(planning, file, run) : planning;
            planning = OnlyLargestPiece ? LargestPieceOf(planning, run) : planning;
            RoadChecks.NotePieces(planning.Roads, run);
        }

        if (file is not null && LengthScale is null)
        {
            RoadChecks.CompareWithCoordinates(planning, file.Path, read.BorrowedUnit, run);
        }

        var factor = ImportRun.Positive(LengthScale, "--length-scale") ?? 1;
        return planning with
        {
            Roads = [.. planning.Roads.Select(road => road with { Km = Math.Round(factor * road.Km, 9) })],
            Vehicle = planning.Vehicle with
            {
                RangeKm = ImportRun.Positive(RangeKm, "--range-km") ?? planning.Vehicle.RangeKm,
            },
        };
    }

    internal static Node InDegrees(Node node) =>
        node with
        {
            Longitude = node.Longitude ?? node.X,
            Latitude = node.Latitude ?? node.Y,
            X = null,
            Y = null,
        };

    private static PlanningCase LargestPieceOf(PlanningCase planning, ImportRun run)
    {
        var pieces = RoadChecks.Pieces(planning.Roads);
        var kept = pieces[0].Nodes;
        run.Note(
            $"Kept the largest piece of the roads, and left out {pieces.Count - 1:N0} others with {pieces.Skip(1).Sum(piece => piece.Km):N1} km."
        );
        return planning with
        {
            Roads = [.. planning.Roads.Where(road => kept.Contains(road.From))],
            Nodes = [.. planning.Nodes.Where(node => kept.Contains(node.Id))],
        };
    }

    private static RoadReading ReadTntp(InputFile file)
    {
        var unit = file.Options.LengthUnit
            ?? throw new InputException(
                file.Path,
                "A TNTP file does not say what unit its lengths are in. Give --length-unit km, miles, metres or feet."
            );
        var (links, zones) = Tntp.ReadNetwork(file.Path, unit);
        var andZones = zones.Count > 0 ? Invariant($", and {zones.Count} zones that no route may pass through") : "";
        return new RoadReading(
            CaseTools.JoinDirections(links),
            [.. zones.Select(id => new Node(id) { IsZone = true })],
            [Invariant($"{file.Path}: read {links.Count:N0} links{andZones}.")]
        );
    }

    private RoadReading Read(InputFile file, ImportRun run)
    {
        if (file.IsTntp)
        {
            return ReadTntp(file);
        }

        var read = RoadFiles.Read(
            file.Path,
            file.Options with
            {
                RoadClasses = Classes,
                AllowsAnyLength = LengthScale is not null,
            }
        );
        return run.Request.HasExactIds
            ? read
            : read with
            {
                Roads = RoadChecks.WithOneSpelling(read.Roads, file.Path, run),
            };
    }

    private PlanningCase Tidy(PlanningCase planning, InputFile file, ImportRun run)
    {
        var isOsm = file.Path.Contains(".osm", StringComparison.OrdinalIgnoreCase) || file.EndsWith(".pbf");
        var metres = JoinMetres ?? (isOsm ? 0 : UsualJoinMetres);
        FaultList faults = [];
        faults.Within("--join-metres", metres, 0, 10_000);
        faults.ThrowIfAny();

        var (tied, ends) = metres > 0 ? LineJoiner.TieLooseEnds(planning, metres / 1000) : (planning, 0);
        var merged = LineJoiner.MergeChains(tied);
        run.Note(
            $"{file.Path}: joined its lines where they share a point, tied {ends:N0} loose ends to roads within {metres} m (--join-metres), and merged {tied.Roads.Count:N0} stretches into {merged.Roads.Count:N0} roads."
        );
        return merged;
    }

    /// <summary>Those of their own file where there is one, and the roads' own besides.</summary>
    private List<Node> NodesOf(RoadReading read, ImportRun run)
    {
        var nodes = read.Nodes;
        if (run.FileOf(Nodes) is { } file)
        {
            if (read.HasMadeUpIds)
            {
                throw new InputException(
                    file.Path,
                    "The roads are lines with no ids, so these nodes cannot be theirs. Give such points with --sites, --zones or --places."
                );
            }

            var listed = file.IsTntp
                ? Tntp.ReadNodes(file.Path, AreDegrees)
                : run.Take(Tables.ReadNodes(file.Path, file.Options));
            listed = run.Respell(CaseTools.NodesOf(read.Roads), file.Path, find =>
                listed.Select(node => node with { Id = find(node.Id) }).ToList()
            );
            var own = File is null ? [] : nodes;
            var zones = own.Where(node => node.IsZone).Select(node => node.Id).ToHashSet();
            nodes =
            [
                .. listed.Select(node => node with { IsZone = node.IsZone || zones.Contains(node.Id) }),
                .. own.ExceptBy(listed.Select(node => node.Id), node => node.Id),
            ];
        }

        List<string> strays = [.. nodes.Select(node => node.Id).Except(CaseTools.NodesOf(read.Roads))];
        if (strays.Count > 0)
        {
            run.Note($"These nodes lie on no road, so check their spelling: {ImportRun.Some(strays)}.");
        }

        nodes = AreDegrees ? nodes.ConvertAll(InDegrees) : nodes;
        if (nodes.Find(node => !Globe.Holds(node.Longitude ?? 0, node.Latitude ?? 0)) is { } astray)
        {
            throw new InputException(
                $"node '{astray.Id}'",
                Positions.OffTheGlobe(astray.Longitude ?? 0, astray.Latitude ?? 0)
            );
        }

        return nodes;
    }
}
