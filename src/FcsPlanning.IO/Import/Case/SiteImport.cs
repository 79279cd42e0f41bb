namespace FcsPlanning.IO;

/// <summary>Brings in the sites, and ties them to the feeder.</summary>
public sealed record SiteImport
{
    /// <summary>A table of candidate sites; with new roads, every node by default.</summary>
    public string? File { get; init; }

    /// <summary>A table of the buses' coordinates, to tie each site to the nearest.</summary>
    public string? BusPlaces { get; init; }

    internal string?[] Files => [File, BusPlaces];

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        var hasNewGrid = run.Request.Grid.IsGiven || run.Request.Base is null;
        if (!hasNewGrid && File is null && run.Request.Roads.File is null)
        {
            // The base case's sites stay as they are, those that buy for themselves too.
            return planning;
        }

        return planning with
        {
            Sites = Tie(planning, Read(planning, hasNewGrid, run), run),
        };
    }

    /// <summary>With no geography to go by, neighbours from west to east at least get neighbouring buses.</summary>
    private static List<Site> SpreadOverFeeder(PlanningCase planning, IReadOnlyList<Site> sites, ImportRun run)
    {
        var grid = planning.Grid;
        var buses = grid
            .Buses.Select(bus => bus.Id)
            .Except(grid.Sources)
            .DefaultIfEmpty(grid.Sources.ElementAtOrDefault(0) ?? "")
            .ToList();
        var places = Places.OfNodes(planning).Nodes;
        var loose = sites.Where(site => !site.HasBus).OrderBy(site => places.GetValueOrDefault(site.Node)).ToList();
        var busOf = loose
            .Index()
            .DistinctBy(site => site.Item.Node)
            .ToDictionary(site => site.Item.Node, site => buses[(int)((long)site.Index * buses.Count / loose.Count)]);
        if (buses.Count > 1)
        {
            run.Note(
                $"{loose.Count} sites have no bus, and the buses no places (--bus-places); assumed an even spread over the feeder, which is arbitrary. Edit sites."
            );
        }

        return [.. sites.Select(site => site.HasBus ? site : site with { Bus = busOf[site.Node] })];
    }

    private IReadOnlyList<Site> Read(PlanningCase planning, bool hasNewGrid, ImportRun run)
    {
        if (run.FileOf(File) is { } file)
        {
            return run.Take(Tables.ReadSites(file.Path, file.Options));
        }

        if (run.Request.Roads.File is null)
        {
            return hasNewGrid ? [.. planning.Sites.Select(site => site with { Bus = "" })] : planning.Sites;
        }

        run.Note(
            $"No sites were given (--sites); assumed that a station may stand at every node that routes may pass through."
        );
        var zones = planning.Nodes.Where(node => node.IsZone).Select(node => node.Id);
        return [.. CaseTools.NodesOf(planning.Roads).Except(zones).Select(node => new Site(node))];
    }

    private IReadOnlyList<Site> Tie(PlanningCase planning, IReadOnlyList<Site> sites, ImportRun run)
    {
        if (planning.Grid.Buses.Count == 0)
        {
            run.Note($"The base case has no grid, so each site without a bus buys its own energy.");
            return sites;
        }

        var loose = sites.Count(site => !site.HasBus);
        if (loose == 0)
        {
            return sites;
        }

        var file = run.FileOf(BusPlaces ?? run.Request.Grid.Buses);
        var buses = file is null ? [] : Tables.ReadBusPlaces(file.Path, planning.Nodes, file.Options);
        if (BusPlaces is null && buses.All(bus => (bus.X ?? bus.Longitude) is null))
        {
            return SpreadOverFeeder(planning, sites, run);
        }

        run.Note($"Tied {loose} sites to their nearest buses.");
        return CaseTools.TieToNearestBus(sites, planning.Nodes, buses);
    }
}
