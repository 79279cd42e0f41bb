namespace FcsPlanning.IO;

/// <summary>Finds the row that names a table's columns, or says which are missing.</summary>
internal static class HeaderSearch
{
    private const int MostHeadersNamed = 16;

    /// <exception cref="InputException">No row has all the required columns.</exception>
    public static HeadedTable Open(string path, TableOptions? options, Column[] required, Column[] optional)
    {
        options ??= new TableOptions();
        return Require(Sheet.ReadAll(path, options), path, required, optional, options);
    }

    /// <exception cref="InputException">No row has all the required columns.</exception>
    public static HeadedTable Require(
        List<Sheet> sheets,
        string path,
        Column[] required,
        Column[] optional,
        TableOptions options
    ) => Find(sheets, required, optional, options) ?? throw Missing(path, sheets, required, options);

    /// <summary>The one sheet with a header that has all required columns, or null.</summary>
    public static HeadedTable? Find(List<Sheet> sheets, Column[] required, Column[] optional, TableOptions options)
    {
        return OnlyOne(sheets.Select(BestOf));

        HeadedTable? BestOf(Sheet sheet) =>
            Candidates(sheet)
                .Where(row => required.All(column => Names(row, column, options)))
                .Where(row => sheet.IsMap || required.Concat(optional).Any(column => Names(row, column, options)))
                .Select(row => new HeadedTable(sheet, row, required, optional, options))
                .Where(table => required.All(table.Has))
                .MaxBy(table => table.KnownColumns);
    }

    public static HeadedTable? OnlyOne(IEnumerable<HeadedTable?> fitting) =>
        fitting.OfType<HeadedTable>().ToList() switch
        {
            [var first, var second, ..] => throw new InputException(
                first.Sheet.Name,
                $"It fits, but so does {second.Sheet.Name}. Name the sheet after the file, as in book.xlsx#Sheet1."
            ),
            var found => found.FirstOrDefault(),
        };

    /// <summary>Names the columns that the likeliest header lacks.</summary>
    public static InputException Missing(
        string path,
        List<Sheet> sheets,
        Column[] required,
        TableOptions options,
        string besides = ""
    )
    {
        var likeliest = sheets
            .SelectMany(Candidates)
            .MaxBy(row => (required.Count(column => Names(row, column, options)), row.Cells.Length));
        if (likeliest is null)
        {
            return new InputException(path, "The file is empty. Add a header and the data.");
        }

        var missing = required
            .Where(column => !Names(likeliest, column, options))
            .DefaultIfEmpty(required[^1])
            .ToList();
        var wanted = string.Join(" and ", missing.Select(column => $"({column.Choices})"));
        return new InputException(
            path,
            $"No header row has the column{(missing.Count > 1 ? "s" : "")} {wanted}{besides}. {Show(likeliest)} "
                + $"If one of those is meant, say so with --column \"{missing[0].Name}=HEADER\"."
        );
    }

    /// <summary>A row's cells, for a message.</summary>
    public static string Show(SheetRow row)
    {
        var cells = string.Join(" | ", row.Cells.Take(MostHeadersNamed).Select(cell => TextFile.Excerpt(cell.Text)));
        return row.Line == 0 ? $"Its fields are: {cells}." : Invariant($"Line {row.Line} has: {cells}.");
    }

    /// <summary>The header that the user wants this one read as; null if there is none.</summary>
    public static string? ReadAs(Cell header, TableOptions options) =>
        options.ReadAs.FirstOrDefault(pair => IsSame(pair.Key, header.Text)).Value;

    public static bool IsSame(string one, string other)
    {
        var simple = Column.Simplify(one);
        return simple == "" ? one.Trim() == other.Trim() : simple == Column.Simplify(other);
    }

    private static IEnumerable<SheetRow> Candidates(Sheet sheet) =>
        sheet.Rows.Take(sheet.IsMap ? 1 : Sheet.MostRowsAboveHeader);

    private static bool Names(SheetRow row, Column column, TableOptions options) =>
        row.Cells.Any(cell => column.Match(ReadAs(cell, options) ?? cell.Text) is not null);
}
