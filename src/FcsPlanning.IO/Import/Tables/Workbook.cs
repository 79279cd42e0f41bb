using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace FcsPlanning.IO;

/// <summary>Reads the sheets of an xlsx or xls file.</summary>
internal static class Workbook
{
    private const long MostUnpackedBytes = 1L << 30;

    // A time of day is stored as a date on day 0 of the workbook's calendar, and 24:00 as one on day 1.
    private static readonly DateTime[] DaysZero = [new(1899, 12, 31), new(1904, 1, 1)];

    public static bool Is(byte[] bytes) => IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="bytes">The file.</param>
    /// <param name="path">Its name.</param>
    /// <param name="wanted">A sheet's name; null for all.</param>
    public static List<Sheet> Read(byte[] bytes, string path, string? wanted)
    {
        List<string> titles = [];
        List<Sheet> sheets = [];
        try
        {
            var parts = IsZip(bytes) ? Inspect(bytes, path) : WorkbookParts.None;
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                titles.Add(reader.Name);
                if (wanted is null || reader.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
                {
                    var name = reader.ResultsCount > 1 ? $"{path}, sheet '{reader.Name}'" : path;
                    var sheet = Sheet.Gather(
                        name,
                        RowsOf(reader, parts.Faulty[reader.Name].ToLookup(cell => cell.Row))
                    );
                    sheets.Add(sheet with { Title = reader.Name, CountsFrom1904 = parts.CountsFrom1904 });
                }
            } while (reader.NextResult());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                path,
                $"It cannot be read as a workbook: {error.Message.TrimEnd('.')}. Save it again as .xlsx without a password, or as CSV."
            );
        }

        return sheets.Count > 0
            ? sheets
            : throw new InputException(path, $"It has no sheet '{wanted}'. Choose from: {string.Join(", ", titles)}.");
    }

    private static bool IsZip(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    private static WorkbookParts Inspect(byte[] bytes, string path)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
        {
            throw new InputException(
                path,
                $"Unpacked, it is larger than the limit of {MostUnpackedBytes >> 20} MB. Save the sheet that is needed by itself."
            );
        }

        return WorkbookParts.Of(archive);
    }

    private static IEnumerable<SheetRow> RowsOf(IExcelDataReader reader, ILookup<int, FaultyCell> faulty)
    {
        for (var line = 1; reader.Read(); line++)
        {
            var width = faulty[line].Select(cell => cell.Column + 1).Append(reader.FieldCount).Max();
            Cell[] cells =
            [
                .. Enumerable.Range(0, width).Select(k => k < reader.FieldCount ? CellOf(reader, k) : Cell.Of("")),
            ];
            foreach (var cell in faulty[line])
            {
                cells[cell.Column] = cell.Content;
            }

            yield return new SheetRow(line, cells);
        }
    }

    private static Cell CellOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            double number => Cell.Of(number),
            int number => Cell.Of(number),
            DateTime time => CellOf(time),
            TimeSpan time => CellOf(time),

            var other => Cell.Of(Convert.ToString(other, CultureInfo.InvariantCulture)),
        };

    private static Cell CellOf(DateTime time)
    {
        // Days are stored as fractions, so 13:00 may come as 12:59:59.9.
        var rounded = time.AddSeconds(0.5);
        foreach (var dayZero in DaysZero.Where(day => rounded >= day && rounded < day.AddDays(2)))
        {
            return CellOf(time - dayZero);
        }

        return new Cell(Invariant($"{rounded:yyyy-MM-dd HH:mm:ss}"));
    }

    private static Cell CellOf(TimeSpan time)
    {
        var minutes = (long)Math.Round(time.TotalMinutes);
        return new Cell(Invariant($"{minutes / 60}:{minutes % 60:00}"));
    }
}
