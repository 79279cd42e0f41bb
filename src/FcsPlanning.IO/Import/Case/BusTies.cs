using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Gives each site its bus.</summary>
internal static class BusTies
{
    // No feeder reaches further than the first. Beyond the second, the two files cannot be of one region.
    private const double LongKm = 50;
    private const double AbsurdKm = 1000;

    public static IReadOnlyList<Site> Tie(PlanningCase planning, string? placesFile, ImportRun run)
    {
        if (planning.Grid.Buses.Count == 0)
        {
            run.Note($"The base case has no grid, so each site without a bus buys its own energy.");
            return planning.Sites;
        }

        var ids = planning.Grid.Buses.Select(bus => bus.Id).ToList();
        var sites = run.Respell(ids, "The sites' buses", find =>
            planning.Sites.Select(site => site.HasBus ? site with { Bus = find(site.Bus) } : site).ToList()
        );
        if (sites.TrueForAll(site => site.HasBus))
        {
            return sites;
        }

        var file = run.FileOf(placesFile ?? run.Request.Grid.Buses);
        var buses = file is null
            ? OwnPlaces(planning, run)
            : Tables.ReadBusPlaces(file.Path, planning.Nodes, file.Options);
        if (placesFile is null && buses.All(bus => (bus.X ?? bus.Longitude) is null))
        {
            return SpreadOverFeeder(planning, sites, run);
        }

        var source = file?.Path ?? run.Request.Grid.File!;
        buses = run.Respell(ids, source, find => buses.Select(bus => bus with { Id = find(bus.Id) }).ToList());
        buses = run.Request.Roads.AreDegrees ? [.. buses.Select(RoadImport.InDegrees)] : buses;
        var tied = CaseTools.TieToNearestBus(sites, planning.Nodes, buses);
        NoteLongestTie(planning, [.. tied.Where((_, k) => !sites[k].HasBus)], buses, source, run);
        return tied;
    }

    /// <summary>Network tools keep either degrees or a drawing's coordinates in one field. Only degrees are near the roads.</summary>
    private static List<Node> OwnPlaces(PlanningCase planning, ImportRun run)
    {
        var buses = run
            .BusPlaces.Where(bus => Globe.Holds(bus.X!.Value, bus.Y!.Value))
            .Select(RoadImport.InDegrees)
            .ToList();
        var nodes = planning.Nodes.Select(Globe.PlaceOf).OfType<Coordinate>();
        var areNear = buses.Count > 0 && nodes.Any(node => Globe.Km(node, Globe.PlaceOf(buses[0])!) < AbsurdKm);
        return areNear ? buses : [];
    }

    private static void NoteLongestTie(
        PlanningCase planning,
        List<Site> tied,
        IReadOnlyList<Node> buses,
        string source,
        ImportRun run
    )
    {
        var nodes = planning.Nodes.ToLookup(node => node.Id);
        var places = buses.ToLookup(bus => bus.Id);
        var ties = tied.ConvertAll(site =>
            (Site: site, Here: nodes[site.Node].First(), There: places[site.Bus].First())
        );
        var (site, here, there) = ties.MaxBy(tie => CaseTools.Apart(tie.Here, tie.There));
        var length = CaseTools.Apart(here, there)!.Value;
        if (Globe.PlaceOf(here) is not { } place || Globe.PlaceOf(there) is null)
        {
            run.Note(
                $"Tied {tied.Count} sites to their nearest buses. The longest tie is {length:G4} in the unit of x and y, from '{site.Node}' to bus '{site.Bus}'."
            );
            return;
        }

        var longest = Invariant($"The longest tie is {length:N1} km, from '{site.Node}' to bus '{site.Bus}'.");
        var swapped = buses
            .Select(Globe.PlaceOf)
            .OfType<Coordinate>()
            .Min(bus => Globe.Km(place, new Coordinate(bus.Y, bus.X)));
        var isSwapped = length > LongKm && swapped < length / 4;
        if (isSwapped || length > AbsurdKm)
        {
            var repair = isSwapped
                ? Invariant(
                    $"With the buses' longitude and latitude swapped it would be {swapped:N1} km, so swap those."
                )
                : "Check the coordinates, or give the sites their buses.";
            throw new InputException(source, $"{longest} {repair}");
        }

        run.Note(
            $"Tied {tied.Count} sites to their nearest buses. {longest}{(length > LongKm ? " That is more than a feeder reaches, so check the places." : "")}"
        );
    }

    /// <summary>With no geography to go by, neighbours from west to east at least get neighbouring buses.</summary>
    private static List<Site> SpreadOverFeeder(PlanningCase planning, List<Site> sites, ImportRun run)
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

        return sites.ConvertAll(site => site.HasBus ? site : site with { Bus = busOf[site.Node] });
    }
}
