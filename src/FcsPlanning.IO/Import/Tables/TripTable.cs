using static FcsPlanning.IO.Headers;

namespace FcsPlanning.IO;

/// <summary>Trips as a list, or else as a matrix.</summary>
internal static class TripTable
{
    public static Imported<IReadOnlyList<Trip>> Read(string path, TableOptions options)
    {
        var sheets = Sheet.ReadAll(path, options);
        Column[] required = [From, To, Vehicles];
        List<string> notes = [];
        var trips =
            HeadedTable.Find(sheets, required, [Headers.District, Profile, Headers.Path], options) is { } list
                ? ReadList(list, notes)
            : HeadedTable.OnlyOne(sheets.Select(sheet => TripMatrix.Find(sheet, options))) is { } matrix
                ? TripMatrix.Read(matrix, notes)
            : throw HeadedTable.NoHeader(
                path,
                sheets,
                HeadedTable.Describe(required)
                    + ", nor is it a matrix with the same nodes along its top and down its side"
            );
        FaultList faults = [];
        faults.Unique($"{path}: trip", trips.Select(trip => trip.Id), "Add their vehicles into one row.");
        faults.ThrowIfAny();
        return new(trips.FindAll(trip => trip.VehiclesPerDay > 0), notes);
    }

    private static List<Trip> ReadList(HeadedTable table, List<string> notes)
    {
        notes.AddRange(table.Notes);
        return table.Read(row => new Trip(
            table.Id(row, From),
            table.Id(row, To),
            table.Amount(row, Vehicles),
            table.Text(row, Headers.District) ?? CaseTools.DefaultDistrict
        )
        {
            Profile = table.Text(row, Profile) ?? "traffic",
            Path = table.Text(row, Headers.Path) is { } path
                ? path.Split(path.Contains('>') ? '>' : '-', StringSplitOptions.TrimEntries)
                : null,
        });
    }
}
