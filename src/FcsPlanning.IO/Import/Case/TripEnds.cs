namespace FcsPlanning.IO;

/// <summary>Brings the ends of trips onto the roads, whether they are given as nodes, zones or coordinates.</summary>
internal static class TripEnds
{
    // A town or a zone may lie well away from the main roads that its traffic takes.
    private const double UsualSnapKm = 100;

    public static double SnapKm(ImportRun run) => ImportRun.Positive(run.Request.SnapKm, "--snap-km") ?? UsualSnapKm;

    /// <summary>The roads from which a vehicle can get to most others and back; null for all, where one-way roads leave no such part.</summary>
    public static Predicate<Road>? RoadsToEndOn(PlanningCase planning)
    {
        if (
            RoadChecks.DrivablePieces(planning.Roads) is not [var (nodes, km), ..]
            || 2 * km < planning.Roads.Sum(road => road.Km)
        )
        {
            return null;
        }

        return road => nodes.Contains(road.From) && nodes.Contains(road.To);
    }

    /// <summary>The case with these trips on its roads, which are split where a trip ends between two nodes.</summary>
    public static PlanningCase Place(
        PlanningCase planning,
        TripTable table,
        InputFile file,
        InputFile? zones,
        ImportRun run
    )
    {
        planning = planning with { Trips = [] };
        if (table.Ends.Count > 0)
        {
            var map = new RoadMap(planning, Snapping.SameNodeKm);
            var nodes = Snapping.Onto(map, table.Ends, SnapKm(run), file.Path, run, RoadsToEndOn(planning));
            var nodeOf = table
                .Ends.Zip(nodes)
                .Where(end => end.Second is not null)
                .ToDictionary(end => end.First.Id, end => end.Second!);
            return map.Apply() with { Trips = Moved(table.Trips, nodeOf, run) };
        }

        if (zones is not null)
        {
            (planning, var nodeOf) = ReadZones(planning, zones, table.Trips, run);
            return planning with { Trips = Moved(table.Trips, nodeOf, run) };
        }

        if (table.EndsAreZones && run.NodeOfZone.Count > 0)
        {
            run.Note($"{file.Path}: each zone's trips start and end at its centroid, or else at one of its nodes.");
            // Where every zone has the id of its node, so have those that the nodes' table does not list.
            var areNodes = run.NodeOfZone.All(zone => zone.Key == zone.Value);
            var nodeOf = areNodes ? CaseTools.NodesOf(planning.Roads).ToDictionary(node => node) : run.NodeOfZone;
            return planning with { Trips = Moved(table.Trips, nodeOf, run) };
        }

        if (table.EndsAreZones)
        {
            run.Note(
                $"{file.Path}: its trips run between zones; assumed that each zone's id is that of a road node (--zones)."
            );
        }

        var trips = run.Respell(CaseTools.NodesOf(planning.Roads), file.Path, find =>
            table.Trips.ConvertAll(trip => Respelt(trip, find))
        );
        return planning with { Trips = trips };
    }

    private static Trip Respelt(Trip trip, Func<string, string> find) =>
        trip with
        {
            Origin = find(trip.Origin),
            Destination = find(trip.Destination),
            Path = trip.Path?.Select(find).ToList(),
        };

    private static (PlanningCase, Dictionary<string, string>) ReadZones(
        PlanningCase planning,
        InputFile file,
        List<Trip> trips,
        ImportRun run
    )
    {
        var list = SiteTable.Open(file.Path, file.Options, [Headers.Zone]);
        var table = list.Table;
        var id = Array.Find([Headers.Zone, Headers.OwnId, Headers.Name], table.Has)
            ?? throw new InputException(
                file.Path,
                $"It has no column ({Headers.Zone.Choices}). {HeaderSearch.Show(table.Header)} Name it with --column \"zone=HEADER\"."
            );

        var ends = trips.SelectMany(trip => new[] { trip.Origin, trip.Destination }).ToHashSet();
        var zoneOf = run.Respell(ends, file.Path, find =>
            table.Read(row => (row.Line, find(table.Id(row, id)))).ToDictionary()
        );
        FaultList faults = [];
        faults.Unique($"{file.Path}: zone", zoneOf.Values, "Keep one row for each zone.");
        faults.ThrowIfAny();
        if (!zoneOf.Values.Any(ends.Contains))
        {
            throw new InputException(
                file.Path,
                $"None of its zones, under '{table.HeaderOf(id)}', is an end of a trip. Name the right column with --column \"zone=HEADER\"."
            );
        }

        (planning, var nodes) = PlaceList.Locate(
            list,
            planning,
            row => ends.Contains(zoneOf[row.Line]),
            SnapKm(run),
            run,
            RoadsToEndOn(planning)
        );
        run.Notes.AddRange(table.Notes);
        return (planning, nodes.ToDictionary(row => zoneOf[row.Key], row => row.Value));
    }

    /// <summary>Trips that come to run between the same two nodes become one, in the district of the busiest.</summary>
    private static List<Trip> Moved(List<Trip> trips, Dictionary<string, string> nodeOf, ImportRun run)
    {
        var placed = TripImport.LeaveOut(
            trips,
            trip => !nodeOf.ContainsKey(trip.Origin) || !nodeOf.ContainsKey(trip.Destination),
            "have an end with no place on the roads",
            run
        );
        var merged = placed
            .GroupBy(trip => (From: nodeOf[trip.Origin], To: nodeOf[trip.Destination]))
            .Select(same =>
                same.MaxBy(trip => trip.VehiclesPerDay)! with
                {
                    Origin = same.Key.From,
                    Destination = same.Key.To,
                    VehiclesPerDay = same.Sum(trip => trip.VehiclesPerDay),
                    Path = null,
                }
            )
            .ToList();
        if (merged.Count < placed.Count)
        {
            run.Note(
                $"{placed.Count:N0} trips became {merged.Count:N0}, since some have their ends at the same nodes."
            );
        }

        return merged;
    }
}
