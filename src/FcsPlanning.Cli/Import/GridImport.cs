using FcsPlanning.Grid;

namespace FcsPlanning.Cli;

/// <summary>Brings in the grid and the sites, and ties the one to the other.</summary>
internal sealed class GridImport(ImportOptions files, RoadImport roads)
{
    private readonly Option<string?> sites = files.Add(
        "--sites",
        "A table of candidate sites; with new roads, every node by default."
    );
    private readonly Option<string?> matpower = files.Add("--grid", "A MATPOWER .m feeder.");
    private readonly Option<double?> ohmPerKm = files.Add(
        new Option<double?>("--ohm-per-km")
        {
            Description = "Estimates the lengths of its lines; 0.4 by default.",
            HelpName = "OHM",
        }
    );
    private readonly Option<double?> rating = files.Add(
        new Option<double?>("--rating-kva")
        {
            Description = "The rating of its lines that have none.",
            HelpName = "KVA",
        }
    );
    private readonly Option<bool> perPhase = files.Add(
        new Option<bool>("--per-phase") { Description = "It gives power per phase and voltage to neutral." }
    );
    private readonly Option<string?> buses = files.Add("--buses", "A table of buses, instead of --grid.");
    private readonly Option<string?> lines = files.Add("--lines", "A table of lines, with --buses.");
    private readonly Option<double?> baseKv = files.Add(
        new Option<double?>("--base-kv") { Description = "The voltage of that grid.", HelpName = "KV" }
    );
    private readonly Option<string?> places = files.Add(
        "--bus-places",
        "A table of the buses' coordinates, to tie each site to the nearest."
    );

    public PlanningCase Apply(ParseResult line, PlanningCase planning, bool hasBase, List<string> notes)
    {
        var read = ReadGrid(line, notes);
        if (read is null && !hasBase)
        {
            notes.Add(
                "No grid was given (--grid, or --buses and --lines); assumed one bus with no limits and no other load."
            );
            read = new PowerGrid
            {
                BaseKv = planning.Grid.BaseKv,
                Sources = ["1"],
                Buses = [new Bus("1")],
                Lines = [],
            };
        }

        var grid = read is null
            ? planning.Grid
            : read with
            {
                Upgrade = read.Lines.Any(one => (one.MaxKw ?? one.MaxKvar) is not null) ? planning.Grid.Upgrade : null,
            };
        notes.AddRange(
            read is not null && grid.Upgrade is { } upgrade
                ?
                [
                    Invariant(
                        $"Assumed that an upgrade adds {upgrade.Kw} kW to a line, at {upgrade.CostPerKvaKm} per kW and km. Edit grid.upgrade."
                    ),
                ]
                : []
        );
        planning = planning with { Grid = grid };
        if (read is null && files.Of(line, sites) is null && !roads.IsGiven(line))
        {
            // The base case's sites stay as they are, those that buy for themselves too.
            return planning;
        }
        return planning with
        {
            Sites = Tie(line, planning, ReadSites(line, planning, hasNewGrid: read is not null, notes), notes),
        };
    }

    private PowerGrid? ReadGrid(ParseResult line, List<string> notes) =>
        (files.Of(line, matpower), files.Of(line, buses), files.Of(line, lines), line.GetValue(baseKv)) switch
        {
            (null, null, null, _) => null,
            ({ } file, null, null, _) => Matpower
                .Read(
                    file.Path,
                    new MatpowerOptions
                    {
                        OhmPerKm = ImportOptions.Positive(line, ohmPerKm, new MatpowerOptions().OhmPerKm),
                        RatingKva = line.GetValue(rating),
                        IsPerPhase = line.GetValue(perPhase),
                    }
                )
                .Into(notes),
            (null, { } busFile, { } lineFile, { } kv) => GridTables.Read(busFile, lineFile, kv).Into(notes),
            _ => throw new InputException("grid", "Give either --grid, or all of --buses, --lines and --base-kv."),
        };

    private IReadOnlyList<Site> ReadSites(ParseResult line, PlanningCase planning, bool hasNewGrid, List<string> notes)
    {
        if (files.Of(line, sites) is var (path, options))
        {
            return Tables.ReadSites(path, options).Into(notes);
        }

        if (!roads.IsGiven(line))
        {
            return hasNewGrid ? [.. planning.Sites.Select(site => site with { Bus = "" })] : planning.Sites;
        }

        notes.Add(
            "No sites were given (--sites); assumed that a station may stand at every node that routes may pass through."
        );
        var zones = planning.Nodes.Where(node => node.IsZone).Select(node => node.Id);
        return
        [
            .. planning
                .Roads.SelectMany(road => new[] { road.From, road.To })
                .Except(zones)
                .Select(node => new Site(node, "")),
        ];
    }

    private IReadOnlyList<Site> Tie(
        ParseResult line,
        PlanningCase planning,
        IReadOnlyList<Site> candidates,
        List<string> notes
    )
    {
        if (planning.Grid.Buses.Count == 0)
        {
            notes.Add("The base case has no grid, so each site without a bus buys its own energy.");
            return candidates;
        }

        var loose = candidates.Where(site => site.Bus == "").ToList();
        var located =
            loose.Count > 0 && (files.Of(line, places) ?? files.Of(line, buses)) is var (path, options)
                ? Tables.ReadBusPlaces(path, planning.Nodes, options)
                : [];
        if (
            loose.Count > 0
            && (line.GetValue(places) is not null || located.Any(bus => (bus.X ?? bus.Longitude) is not null))
        )
        {
            notes.Add($"Tied {loose.Count} sites to their nearest buses.");
            return CaseTools.TieToNearestBus(candidates, planning.Nodes, located);
        }

        // With no geography to go by, neighbours from west to east at least get neighbouring buses.
        var ids = planning
            .Grid.Buses.Select(bus => bus.Id)
            .Except(planning.Grid.Sources)
            .DefaultIfEmpty(planning.Grid.Sources.ElementAtOrDefault(0) ?? "")
            .ToList();
        var at = Places.OfNodes(planning).Nodes;
        var dealt = loose
            .OrderBy(site => at.GetValueOrDefault(site.Node))
            .Index()
            .DistinctBy(site => site.Item.Node)
            .ToDictionary(site => site.Item.Node, site => ids[(int)((long)site.Index * ids.Count / loose.Count)]);
        notes.AddRange(
            loose.Count > 0 && ids.Count > 1
                ?
                [
                    $"{loose.Count} sites have no bus, and the buses no places (--bus-places); assumed an even spread over the feeder, which is arbitrary. Edit sites.",
                ]
                : []
        );
        return [.. candidates.Select(site => site.Bus == "" ? site with { Bus = dealt[site.Node] } : site)];
    }
}
