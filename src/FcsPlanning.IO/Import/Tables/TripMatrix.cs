namespace FcsPlanning.IO;

/// <summary>Trips with destinations along the top, and origins down the first or the last column.</summary>
internal static class TripMatrix
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    /// <summary>The header is the first row most of whose cells come back as the origins of later rows.</summary>
    public static HeadedTable? Find(Sheet sheet, TableOptions options)
    {
        if (sheet.IsMap)
        {
            return null;
        }

        var header = HeaderOver(sheet, row => row.Cells.First(cell => !cell.IsEmpty))
            ?? HeaderOver(sheet, row => row.Cells[^1]);
        return header is null ? null : new HeadedTable(sheet, header, [], [], options);
    }

    public static List<Trip> Read(HeadedTable table, List<string> notes)
    {
        var top = Array.ConvertAll(table.Header.Cells, HeadedTable.IdOf);
        var first = table.Rows.Select(row => Array.FindIndex(row.Cells, cell => !cell.IsEmpty)).DefaultIfEmpty().Min();
        var side = !NamesEveryRow(first) && NamesEveryRow(top.Length - 1) ? top.Length - 1 : first;
        var origins = table.ClaimText(side);
        var destinations = DestinationsOf(table, top, first, side);

        notes.AddRange(table.Notes);
        if (table.Rows.Exists(row => IsTotal(row[side].Text)))
        {
            notes.Add($"{table.Sheet.Name}: its row of totals is left out.");
        }

        return [.. table.Read(TripsOf).SelectMany(trips => trips)];

        bool NamesEveryRow(int column) =>
            IdsIn(table, column).Intersect(top.Where((_, k) => k != column), AnyCase).Count() == table.Rows.Count;

        List<Trip> TripsOf(SheetRow row) =>
            [
                .. destinations
                    .Where(destination => !IsTotal(row[side].Text) && !IsBlank(table.CellOf(row, destination.Column)))
                    .Select(destination => new Trip(
                        table.Id(row, origins),
                        destination.Id,
                        table.Amount(row, destination.Column),
                        CaseTools.DefaultDistrict
                    )),
            ];
    }

    private static List<(string Id, Column Column)> DestinationsOf(HeadedTable table, string[] top, int first, int side)
    {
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

        return destinations;
    }

    private static SheetRow? HeaderOver(Sheet sheet, Func<SheetRow, Cell> originOf)
    {
        var rowsOf = sheet.Rows.ToLookup(row => HeadedTable.IdOf(originOf(row)), AnyCase);
        return sheet
            .Rows.Take(Sheet.MostRowsAboveHeader)
            .Where(NamesOrigins)
            .Take(1)
            .FirstOrDefault(row => !IsRowOfAList(row));

        bool NamesOrigins(SheetRow row)
        {
            var known = row
                .Cells.Select(HeadedTable.IdOf)
                .Distinct()
                .Count(id => rowsOf[id].Any(other => other.Line > row.Line));
            return known >= 2 && (2 * known >= row.Filled || known == sheet.Rows.Count(later => later.Line > row.Line));
        }

        // A list's rows also begin with nodes that come again below. But its origins repeat, or its "corner" is one of them.
        bool IsRowOfAList(SheetRow row)
        {
            var below = sheet.Rows.FindAll(later => later.Line > row.Line);
            var origins = below.Select(later => HeadedTable.IdOf(originOf(later))).ToList();
            var hasCorner = row.Filled == below.Max(later => later.Cells.Length);
            var corner = originOf(row);
            var isCornerANode =
                hasCorner
                && (
                    origins.Contains(HeadedTable.IdOf(corner), AnyCase)
                    || (NumberReader.LooksLikeOne(corner) && corner.Text != "0")
                );
            var isUnderAHeader =
                hasCorner
                && NumberReader.LooksLikeOne(row.Cells[^1])
                && sheet.Rows.Exists(above => above.Line < row.Line && above.Filled == row.Filled);
            return origins.Distinct().Count() < origins.Count || isCornerANode || isUnderAHeader;
        }
    }

    private static IEnumerable<string> IdsIn(HeadedTable table, int column) =>
        table.Rows.Select(row => HeadedTable.IdOf(row[column])).Distinct();

    private static bool HoldsOnlyWords(HeadedTable table, int column)
    {
        var cells = table.Rows.Select(row => row[column]).Where(cell => !IsBlank(cell)).ToList();
        return cells.Count > 0 && !cells.Exists(cell => cell.Text.Any(char.IsDigit));
    }

    private static bool IsBlank(Cell cell) => cell.Text is "" or "-" or "–";

    private static bool IsTotal(string label) => Column.Simplify(label) is "total" or "totals" or "sum" or "grandtotal";
}
