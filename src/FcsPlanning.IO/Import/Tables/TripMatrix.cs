namespace FcsPlanning.IO;

/// <summary>Trips with destinations along the top, and origins down the first or the last column.</summary>
internal static class TripMatrix
{
    private const int MostRowsAboveHeader = 50;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    /// <summary>The header is the first row most of whose cells come back as the origins of later rows.</summary>
    public static HeadedTable? Find(Sheet sheet, TableOptions options) =>
        (HeaderOver(sheet, row => row.Cells.First(cell => !cell.IsEmpty)) ?? HeaderOver(sheet, row => row.Cells[^1]))
            is { } header
            ? new HeadedTable(sheet, header, [], options)
            : null;

    public static List<Trip> Read(HeadedTable table, List<string> notes)
    {
        var top = Array.ConvertAll(table.Header.Cells, HeadedTable.IdOf);
        var first = table.Rows.Min(row => Array.FindIndex(row.Cells, cell => !cell.IsEmpty));
        var side = !NamesEveryRow(first) && NamesEveryRow(top.Length - 1) ? top.Length - 1 : first;
        var origins = table.Claim(side);
        var spellings = IdsIn(table, side).ToLookup(id => id, AnyCase);
        var destinations = Enumerable
            .Range(first, Math.Max(0, top.Length - first))
            .Where(k => k != side && !IsTotal(top[k]) && (spellings.Contains(top[k]) || !HoldsOnlyWords(table, k)))
            .Select(k => (Id: spellings[top[k]].ToList() is [var only] ? only : top[k], Column: table.Claim(k)))
            .ToList();
        if (destinations.Exists(destination => destination.Id == ""))
        {
            throw new InputException(
                table.Sheet.Place(table.Header),
                "A column of the matrix has no destination above it. Name it, or remove it."
            );
        }

        notes.AddRange(table.Notes);
        notes.AddRange(
            table.Rows.Exists(row => IsTotal(row[side].Text))
                ? [$"{table.Sheet.Name}: its row of totals is left out."]
                : []
        );
        return
        [
            .. table
                .Read(row =>
                    IsTotal(row[side].Text)
                        ? []
                        : destinations
                            .Where(destination => !IsBlank(table.CellOf(row, destination.Column)))
                            .Select(destination => new Trip(
                                table.Id(row, origins),
                                destination.Id,
                                table.Amount(row, destination.Column),
                                CaseTools.DefaultDistrict
                            ))
                            .ToList()
                )
                .SelectMany(trips => trips),
        ];

        bool NamesEveryRow(int column) =>
            IdsIn(table, column).Intersect(top.Where((_, k) => k != column), AnyCase).Count() == table.Rows.Count;
    }

    private static SheetRow? HeaderOver(Sheet sheet, Func<SheetRow, Cell> originOf)
    {
        var lastLineOf = sheet
            .Rows.GroupBy(row => HeadedTable.IdOf(originOf(row)), AnyCase)
            .ToDictionary(rows => rows.Key, rows => rows.Max(row => row.Line), AnyCase);
        return sheet
            .Rows.Take(MostRowsAboveHeader)
            .FirstOrDefault(row =>
                row.Cells.Select(HeadedTable.IdOf).Distinct().Count(id => lastLineOf.GetValueOrDefault(id) > row.Line)
                    is >= 2
                        and var known
                && (
                    2 * known >= row.Cells.Count(cell => !cell.IsEmpty)
                    || known == sheet.Rows.Count(later => later.Line > row.Line)
                )
            );
    }

    private static IEnumerable<string> IdsIn(HeadedTable table, int column) =>
        table.Rows.Select(row => HeadedTable.IdOf(row[column])).Distinct();

    private static bool HoldsOnlyWords(HeadedTable table, int column) =>
        table.Rows.Select(row => row[column]).Where(cell => !IsBlank(cell)).ToList() is { Count: > 0 } cells
        && !cells.Exists(cell => cell.Text.Any(char.IsDigit));

    private static bool IsBlank(Cell cell) => cell.Text is "" or "-" or "–";

    private static bool IsTotal(string label) => Column.Simplify(label) is "total" or "totals" or "sum" or "grandtotal";
}
