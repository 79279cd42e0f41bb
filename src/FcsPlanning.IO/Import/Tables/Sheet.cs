using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>A cell's trimmed text. A workbook also knows which cells are numbers, so their text needs no guess at a decimal mark.</summary>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    public bool IsEmpty => string.IsNullOrEmpty(Text);

    /// <summary>Whether it is a formula that was never computed. Its text is then its address.</summary>
    public bool IsUncomputed { get; init; }

    public static Cell Of(string? text) => new((text ?? "").Trim().Trim('\u200B', '\uFEFF').Trim());

    public static Cell Of(double number) => new(Invariant($"{number}"), IsNumber: true);
}

/// <summary>A row that is not empty, and its line in the file.</summary>
internal sealed record SheetRow(int Line, Cell[] Cells)
{
    /// <summary>A map feature's geometry, in degrees.</summary>
    public Geometry? Shape { get; init; }

    public int Filled => Cells.Count(cell => !cell.IsEmpty);

    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : new Cell("");
}

/// <summary>The rows of a CSV file, of one sheet of a workbook, or of a map's layer.</summary>
internal sealed record Sheet(string Name, List<SheetRow> Rows)
{
    /// <summary>Exports put up to some thirty lines above their header.</summary>
    public const int MostRowsAboveHeader = 100;

    private const long MostCells = 20_000_000;

    /// <summary>Its name within its workbook.</summary>
    public string Title { get; init; } = "";

    public bool IsCommaSeparated { get; init; }

    /// <summary>Whether its numbers count days from 1904, where they are dates.</summary>
    public bool CountsFrom1904 { get; init; }

    /// <summary>Whether its first row is the names of a map's fields, and each later one a feature.</summary>
    public bool IsMap { get; init; }

    /// <summary>What was assumed or left out in reading it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static List<Sheet> ReadAll(string path, TableOptions options)
    {
        if (MapSheet.TryRead(path, options) is { } map)
        {
            return [map];
        }

        var bytes = TextFile.ReadBytes(path);
        if (Workbook.Is(bytes))
        {
            return Workbook.Read(bytes, path, options.Sheet);
        }

        const string Repair = "Give its encoding with --encoding, such as windows-1252, or save it as UTF-8.";
        return [DelimitedText.Read(TextFile.Decode(bytes, path, options.Encoding, Repair), path)];
    }

    /// <summary>Leaves out empty rows, and the empty cells at the end of each.</summary>
    public static Sheet Gather(string name, IEnumerable<SheetRow> records)
    {
        List<SheetRow> rows = [];
        var count = 0L;
        foreach (var record in records)
        {
            count += record.Cells.Length;
            if (count > MostCells)
            {
                throw new InputException(
                    name,
                    Invariant(
                        $"It has more than the limit of {MostCells:N0} cells. Leave out the rows and columns that are not needed."
                    )
                );
            }

            var width = Array.FindLastIndex(record.Cells, cell => !cell.IsEmpty) + 1;
            if (width > 0 || record.Shape is not null)
            {
                rows.Add(record with { Cells = record.Cells[..width] });
            }
        }

        return new Sheet(name, rows);
    }

    public string Place(SheetRow row) => IsMap && row.Line == 0 ? Name : $"{Name}, {LinesOf([row])}";

    /// <summary>Such as "line 7" or "lines 7, 9 and 12 more".</summary>
    public string LinesOf(IReadOnlyCollection<SheetRow> rows)
    {
        var word = (IsMap ? "feature" : "line") + (rows.Count > 1 ? "s" : "");
        return $"{word} {ImportRun.Some([.. rows.Select(row => Invariant($"{row.Line}"))])}";
    }
}
