using System.Globalization;
using System.IO.Compression;
using CsvHelper;
using CsvHelper.Configuration;
using ExcelDataReader;

namespace FcsPlanning.IO;

/// <summary>A cell's trimmed text. A workbook also knows which cells are numbers, so their text needs no guess at a decimal mark.</summary>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    public bool IsEmpty => string.IsNullOrEmpty(Text);
}

/// <summary>A row that is not empty, and its line in the file.</summary>
internal sealed record SheetRow(int Line, Cell[] Cells)
{
    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : new Cell("");
}

/// <summary>The rows of a CSV file, or of one sheet of a workbook.</summary>
internal sealed record Sheet(string Name, List<SheetRow> Rows, bool IsCommaSeparated)
{
    private const long MostCells = 20_000_000;
    private const long MostUnpackedBytes = 1L << 30;
    private const int SampleRows = 200;

    private static readonly string[] Separators = ["\t", ";", "|", ","];

    public static List<Sheet> ReadAll(string path, TableOptions options)
    {
        var bytes = TextFile.ReadBytes(path);
        return bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]
            ? ReadWorkbook(bytes, path, options.Sheet)
            :
            [
                ReadText(
                    TextFile.Decode(
                        bytes,
                        path,
                        options.Encoding,
                        "Give its encoding with --encoding, such as windows-1252, or save it as UTF-8."
                    ),
                    path
                ),
            ];
    }

    public string Place(SheetRow row) => Invariant($"{Name}, line {row.Line}");

    private static Sheet ReadText(string text, string path)
    {
        // The separator under which most rows have the same number of fields. Commas come last, since they may be decimal marks.
        var separator =
            text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4
                ? text[4].ToString()
                : Separators.MaxBy(candidate =>
                    Records(text[..Math.Min(text.Length, 1 << 20)], candidate, null)
                        .Take(SampleRows)
                        .Where(row => row.Fields.Length > 1)
                        .CountBy(row => row.Fields.Length)
                        .Select(width => width.Value)
                        .DefaultIfEmpty()
                        .Max()
                )!;
        separator =
            text.Contains(separator, StringComparison.Ordinal) && separator is not ("\"" or "\n") ? separator : ",";
        return Gather(
            path,
            separator == ",",
            Records(text, separator, path)
                .Select(row => (row.Line, Array.ConvertAll(row.Fields, field => new Cell(Trim(field)))))
        );
    }

    private static IEnumerable<(int Line, string[] Fields)> Records(string text, string separator, string? reportAs)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            HasHeaderRecord = false,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        for (var line = 1; parser.Read(); line += parser.RawRecord.Count('\n'))
        {
            // An open quote would swallow the rows after it without a sign.
            if (
                reportAs is not null
                && parser.Record!.Any(field => field.Contains('\n'))
                && parser.RawRecord.Count('"') % 2 == 1
            )
            {
                throw new InputException(
                    $"{reportAs}, line {line}",
                    "A quote opens here and never closes. Close it, or remove it."
                );
            }

            yield return (line, parser.Record!);
        }
    }

    private static List<Sheet> ReadWorkbook(byte[] bytes, string path, string? wanted)
    {
        List<(string Title, Sheet Sheet)> sheets = [];
        try
        {
            using var archive = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
            if (archive?.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
            {
                throw new InputException(
                    path,
                    $"Unpacked, it is larger than the limit of {MostUnpackedBytes >> 20} MB. Save the sheet that is needed by itself."
                );
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                sheets.Add(
                    (
                        reader.Name,
                        Gather(
                            reader.ResultsCount > 1 ? $"{path}, sheet '{reader.Name}'" : path,
                            false,
                            wanted is null || IsWanted(reader.Name) ? RowsOf(reader) : []
                        )
                    )
                );
            } while (reader.NextResult());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                path,
                $"It cannot be read as a workbook: {error.Message.TrimEnd('.')}. Save it again as .xlsx without a password, or as CSV."
            );
        }

        return
            sheets.FindAll(sheet => wanted is null || IsWanted(sheet.Title)).ConvertAll(sheet => sheet.Sheet)
                is { Count: > 0 } found
            ? found
            : throw new InputException(
                path,
                $"It has no sheet '{wanted}'. Choose from: {string.Join(", ", sheets.Select(sheet => sheet.Title))}."
            );

        bool IsWanted(string title) => title.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase);
    }

    private static IEnumerable<(int, Cell[])> RowsOf(IExcelDataReader reader)
    {
        for (var line = 1; reader.Read(); line++)
        {
            yield return (
                line,
                [
                    .. Enumerable
                        .Range(0, reader.FieldCount)
                        .Select(k =>
                            reader.GetValue(k) switch
                            {
                                double or int => new Cell(Invariant($"{reader.GetValue(k)}"), IsNumber: true),
                                DateTime time => new Cell(
                                    Invariant($"{time.AddSeconds(0.5):yyyy-MM-dd HH:mm:ss}")[
                                        (time.Year < 1900 ? 11 : 0)..
                                    ]
                                ),
                                TimeSpan time => new Cell(
                                    Invariant(
                                        $"{(int)(time.TotalMinutes + 0.5) / 60}:{(int)(time.TotalMinutes + 0.5) % 60:00}"
                                    )
                                ),
                                var other => new Cell(
                                    Trim(Convert.ToString(other, CultureInfo.InvariantCulture) ?? "")
                                ),
                            }
                        ),
                ]
            );
        }
    }

    private static Sheet Gather(string name, bool isCommaSeparated, IEnumerable<(int Line, Cell[] Cells)> records)
    {
        var rows = new List<SheetRow>();
        var count = 0L;
        foreach (var (line, cells) in records)
        {
            if ((count += cells.Length) > MostCells)
            {
                throw new InputException(
                    name,
                    Invariant(
                        $"It has more than the limit of {MostCells:N0} cells. Leave out the rows and columns that are not needed."
                    )
                );
            }

            var filled = cells[..(Array.FindLastIndex(cells, cell => !cell.IsEmpty) + 1)];
            rows.AddRange(
                filled.Length == 0 || filled[0].Text.StartsWith("# ", StringComparison.Ordinal)
                    ? []
                    : [new SheetRow(line, filled)]
            );
        }

        return new Sheet(name, rows, isCommaSeparated);
    }

    private static string Trim(string text) => text.Trim().Trim('\u200B', '\uFEFF').Trim();
}
