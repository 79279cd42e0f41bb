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
        var trips = HeadedTable.Find(sheets, required, [Headers.District, Profile, Headers.Path], options) is { } list ? ReadList(list, notes)
            : HeadedTable.OnlyOne(sheets.Select(sheet => AsMatrix(sheet, options))) is { } matrix ? ReadMatrix(matrix, notes)
            : throw HeadedTable.NoHeader(path, sheets, HeadedTable.Describe(required) + ", nor is it a matrix with the same nodes along its top and down its side");
        FaultList faults = [];
        faults.Unique($"{path}: trip", trips.Select(trip => trip.Id), "Add their vehicles into one row.");
        faults.ThrowIfAny();
        return new(trips.FindAll(trip => trip.VehiclesPerDay > 0), notes);
    }

    private static List<Trip> ReadList(HeadedTable table, List<string> notes)
    {
        notes.AddRange(table.Notes);
        return table.Read(row => new Trip(table.Id(row, From), table.Id(row, To), table.Amount(row, Vehicles), table.Text(row, Headers.District) ?? CaseTools.DefaultDistrict)
        {
            Profile = table.Text(row, Profile) ?? "traffic",
            Path = table.Text(row, Headers.Path) is { } path ? path.Split(path.Contains('>') ? '>' : '-', StringSplitOptions.TrimEntries) : null,
        });
    }

    /// <summary>The header is the first row most of whose cells come back as the first cells of later rows.</summary>
    private static HeadedTable? AsMatrix(Sheet sheet, TableOptions options)
    {
        var lastLineOf = sheet.Rows.GroupBy(row => HeadedTable.IdOf(row.Cells.First(cell => !cell.IsEmpty))).ToDictionary(rows => rows.Key, rows => rows.Max(row => row.Line));
        var header = sheet.Rows.Take(50).FirstOrDefault(row => row.Cells.SkipWhile(cell => cell.IsEmpty).Count(cell => lastLineOf.GetValueOrDefault(HeadedTable.IdOf(cell)) > row.Line) is >= 2 and var known
            && (2 * known >= row.Cells.Count(cell => !cell.IsEmpty) || known == sheet.Rows.Count(later => later.Line > row.Line)));
        return header is null ? null : new HeadedTable(sheet, header, [], options);
    }

    private static List<Trip> ReadMatrix(HeadedTable table, List<string> notes)
    {
        var side = table.Rows.Min(row => Array.FindIndex(row.Cells, cell => !cell.IsEmpty));
        var origins = table.Claim(side);
        var all = table.Header.Cells.Index().Skip(side + 1).Select(cell => (Id: HeadedTable.IdOf(cell.Item), Column: table.Claim(cell.Index))).ToList();
        var destinations = all.FindAll(destination => !IsTotal(destination.Id));
        if (destinations.Exists(destination => destination.Id == ""))
        {
            throw new InputException(table.Sheet.Place(table.Header), "A column of the matrix has no destination above it. Name it, or remove it.");
        }

        var hasTotals = destinations.Count < all.Count || table.Rows.Exists(row => IsTotal(row[side].Text));
        notes.AddRange(hasTotals ? [$"{table.Sheet.Name}: its totals are left out."] : []);
        return [.. table.Read(row => IsTotal(row[side].Text) ? [] : destinations.Where(destination => table.CellOf(row, destination.Column).Text is not ("" or "-" or "–"))
            .Select(destination => new Trip(table.Id(row, origins), destination.Id, table.Amount(row, destination.Column), CaseTools.DefaultDistrict)).ToList()).SelectMany(trips => trips)];
    }

    private static bool IsTotal(string label) => Column.Simplify(label) is "total" or "totals" or "sum" or "grandtotal";
}
