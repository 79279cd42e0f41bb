using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>Trips as a list, or else as a matrix.</summary>
/// <param name="Trips">Those with a volume.</param>
/// <param name="Notes">What was assumed or left out.</param>
internal sealed record TripTable(List<Trip> Trips, List<string> Notes)
{
    private const int MostRepeatsNamed = 3;

    private static readonly Column[] Extras = [Headers.District, Profile, Headers.Path];

    /// <summary>Whether the headers call the ends zones.</summary>
    public bool EndsAreZones { get; init; }

    /// <summary>Where the ends are given by coordinates: each one, under the id that the trips use for it.</summary>
    public List<Modeling.Node> Ends { get; init; } = [];

    public static TripTable Read(string path, TableOptions options)
    {
        var sheets = Sheet.ReadAll(path, options);
        var table = ReadAny(sheets, path, options);

        // Ends that are close together are merged anyway.
        var repeats = table
            .Trips.CountBy(trip => (trip.Origin, trip.Destination))
            .Where(pair => pair.Value > 1)
            .ToList();
        if (repeats.Count > 0 && table.Ends.Count == 0)
        {
            var named = repeats
                .Take(MostRepeatsNamed)
                .Select(pair => Invariant($"'{pair.Key.Origin}-{pair.Key.Destination}' is listed {pair.Value} times"));
            throw new InputException(
                path,
                Invariant(
                    $"{repeats.Count:N0} trips have several rows: {string.Join(", ", named)}. Add their vehicles into one row, or choose rows with --trips-where."
                )
            );
        }

        var empty = table.Trips.RemoveAll(trip => trip.VehiclesPerDay == 0);
        if (empty > 0)
        {
            table.Notes.Add(Invariant($"{path}: {empty:N0} pairs have no traffic, and are left out."));
        }

        return table;
    }

    private static TripTable ReadAny(List<Sheet> sheets, string path, TableOptions options)
    {
        if (
            HeaderSearch.Find(
                sheets,
                [FromLongitude, FromLatitude, ToLongitude, ToLatitude, Vehicles],
                Extras,
                options
            ) is
            { } located
        )
        {
            return ReadCoordinates(located);
        }

        if (HeaderSearch.Find(sheets, [From, To, Vehicles], Extras, options) is { } list)
        {
            return ReadList(list, From, To);
        }

        if (HeaderSearch.Find(sheets, [FromZone, ToZone, Vehicles], Extras, options) is { } zones)
        {
            return ReadList(zones, FromZone, ToZone) with { EndsAreZones = true };
        }

        const string NoMatrix = ", nor is it a matrix with the same nodes along its top and, once each, down its side";
        var matrix = HeaderSearch.OnlyOne(sheets.Select(sheet => TripMatrix.Find(sheet, options)))
            ?? throw HeaderSearch.Missing(path, sheets, [From, To, Vehicles], options, NoMatrix);
        List<string> notes = [$"{matrix.Sheet.Name}: read as a matrix, with origins down its side."];
        return new TripTable(TripMatrix.Read(matrix, notes), notes);
    }

    private static TripTable ReadList(HeadedTable table, Column origin, Column destination) =>
        new(table.Read(row => TripOf(table, row, table.Id(row, origin), table.Id(row, destination))), [.. table.Notes]);

    private static TripTable ReadCoordinates(HeadedTable table)
    {
        Dictionary<string, Modeling.Node> ends = [];
        var trips = table.Read(row =>
            TripOf(table, row, EndOf(row, FromLongitude, FromLatitude), EndOf(row, ToLongitude, ToLatitude))
        );
        return new TripTable(trips, [.. table.Notes]) { Ends = [.. ends.Values] };

        string EndOf(SheetRow row, Column longitude, Column latitude)
        {
            var east = table.Degrees(row, longitude) ?? table.Number(row, longitude);
            var north = table.Degrees(row, latitude) ?? table.Number(row, latitude);
            if (!Globe.Holds(east, north))
            {
                return table.Refuse(row, latitude, Positions.OffTheGlobe(east, north), "");
            }

            var id = Invariant($"{east:0.#####}E{north:0.#####}N");
            ends.TryAdd(id, new Modeling.Node(id) { Longitude = east, Latitude = north });
            return id;
        }
    }

    private static Trip TripOf(HeadedTable table, SheetRow row, string origin, string destination)
    {
        var path = table.Text(row, Headers.Path);
        return new Trip(
            origin,
            destination,
            table.Amount(row, Vehicles),
            table.Text(row, Headers.District) ?? CaseTools.DefaultDistrict
        )
        {
            Profile = table.Text(row, Profile) ?? "traffic",
            Path = path?.Split(path.Contains('>') ? '>' : '-', StringSplitOptions.TrimEntries),
        };
    }
}
