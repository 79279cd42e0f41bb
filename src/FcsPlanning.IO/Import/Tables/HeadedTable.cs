using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>A sheet with its header found and its columns known. Faults in cells are gathered, so that all are told at once.</summary>
internal sealed partial class HeadedTable
{
    private const int MostRowsAboveHeader = 50;
    private const int MostFaults = 200;

    private readonly Dictionary<Column, (int Place, double? Factor)> places = [];
    private readonly TableOptions options;
    private readonly FaultList faults = [];
    private NumberReader? numbers;

    public HeadedTable(Sheet sheet, SheetRow header, IEnumerable<Column> columns, TableOptions options)
    {
        Sheet = sheet;
        Header = header;
        this.options = options;
        Rows = sheet.Rows.FindAll(row => row.Line > header.Line && !row.Cells.AsSpan().SequenceEqual(header.Cells));
        foreach (var column in columns)
        {
            var matches = header
                .Cells.Index()
                .Where(cell => !IsUsed(cell.Index))
                .Select(cell => (cell.Index, Fit: column.Match(cell.Item.Text)))
                .Where(cell => cell.Fit is not null)
                .OrderBy(cell => cell.Fit!.Value.Rank)
                .ToList();
            if (matches is [var first, var second, ..] && first.Fit!.Value.Rank == second.Fit!.Value.Rank)
            {
                throw new InputException(
                    sheet.Place(header),
                    $"Both '{header[first.Index].Text}' and '{header[second.Index].Text}' could be the column {column.Choices}. Rename or remove one."
                );
            }

            matches.Take(1).ToList().ForEach(best => places[column] = (best.Index, best.Fit!.Value.Factor));
        }
    }

    public Sheet Sheet { get; }

    public SheetRow Header { get; }

    public List<SheetRow> Rows { get; }

    public IEnumerable<string> Notes =>
        Header.Cells.Where((cell, k) => !cell.IsEmpty && !IsUsed(k)).Select(cell => cell.Text).ToList()
            is { Count: > 0 } unused
            ? [$"{Sheet.Name}: these columns are not used: {string.Join(", ", unused.Take(12))}."]
            : [];

    /// <summary>The one sheet with a header that has all required columns, or null.</summary>
    public static HeadedTable? Find(List<Sheet> sheets, Column[] required, Column[] optional, TableOptions options) =>
        OnlyOne(
            sheets.Select(sheet =>
                sheet
                    .Rows.Take(MostRowsAboveHeader)
                    .Where(row => required.All(column => row.Cells.Any(cell => column.Match(cell.Text) is not null)))
                    .Select(row => new HeadedTable(sheet, row, [.. required, .. optional], options))
                    .Where(table => required.All(table.Has))
                    .OrderByDescending(table => table.places.Count)
                    .FirstOrDefault()
            )
        );

    public static HeadedTable? OnlyOne(IEnumerable<HeadedTable?> fitting) =>
        fitting.OfType<HeadedTable>().ToList() switch
        {
            [var first, var second, ..] => throw new InputException(
                first.Sheet.Name,
                $"It fits, but so does {second.Sheet.Name}. Name the sheet after the file, as in book.xlsx#Sheet1."
            ),
            var found => found.FirstOrDefault(),
        };

    public static InputException NoHeader(string path, List<Sheet> sheets, string wanted)
    {
        var widest = sheets.SelectMany(sheet => sheet.Rows.Take(MostRowsAboveHeader)).MaxBy(row => row.Cells.Length);
        var found = widest is null
            ? "The file is empty"
            : $"Line {widest.Line} has: {string.Join(" | ", widest.Cells.Take(12).Select(cell => TextFile.Excerpt(cell.Text)))}";
        return new InputException(path, $"No header row has {wanted}. {found}. Add or rename the headers.");
    }

    public static string Describe(IEnumerable<Column> columns) =>
        "the columns " + string.Join(" and ", columns.Select(column => $"({column.Choices})"));

    /// <summary>Spreadsheets and data frames write the id 7 as 7.0.</summary>
    public static string IdOf(Cell cell) => WholeWithZeros().Replace(cell.Text, "");

    public bool Has(Column column) => places.ContainsKey(column);

    public bool IsUsed(int place) => places.Values.Any(used => used.Place == place);

    /// <summary>Takes a column of numbers by its place.</summary>
    public Column Claim(int place)
    {
        var column = new Column(Header[place].Text, Column.Plain);
        places[column] = (place, 1);
        return column;
    }

    public string? Text(SheetRow row, Column column) =>
        CellOf(row, column) is { IsEmpty: false } cell ? IdOf(cell) : null;

    public string Id(SheetRow row, Column column) =>
        Text(row, column) ?? Refuse(row, column, "It is empty. Fill it in, or remove the row.", "");

    public double? Optional(SheetRow row, Column column) =>
        CellOf(row, column) is { IsEmpty: false } cell ? Read(row, column, cell) * (places[column].Factor ?? 1) : null;

    public double Number(SheetRow row, Column column) =>
        Optional(row, column) ?? Refuse(row, column, "It is empty. Fill it in, or remove the row.", 0.0);

    public double Amount(SheetRow row, Column column) =>
        Number(row, column) is >= 0 and var amount ? amount : Refuse(row, column, "It is negative. Correct it.", 0.0);

    public int? Whole(SheetRow row, Column column) =>
        Optional(row, column) is not { } number ? null
        : number == (int)number ? (int)number
        : Refuse(row, column, "It is not a whole number. Correct it.", 0);

    public double Km(SheetRow row, Column column) =>
        Math.Round(
            Amount(row, column)
                * (
                    places[column].Factor is not null
                        ? 1
                        : Lengths.KmIn(
                            options.LengthUnit
                                ?? throw new InputException(
                                    Sheet.Place(Header),
                                    $"The column '{Header[places[column].Place].Text}' names no unit. Add (km) or (miles) to its header, or give --length-unit."
                                )
                        )
                ),
            9
        );

    public bool? Flag(SheetRow row, Column column) =>
        Text(row, column)?.ToUpperInvariant() switch
        {
            null => null,
            "1" or "TRUE" or "YES" or "Y" or "X" or "CLOSED" => true,
            "0" or "FALSE" or "NO" or "N" or "OPEN" => false,
            var other => Refuse(
                row,
                column,
                $"'{TextFile.Excerpt(other)}' is neither yes nor no. Write one of those, or 1 or 0.",
                false
            ),
        };

    /// <summary>Decimal degrees, or degrees, minutes and seconds such as 54°57'01"N.</summary>
    public double? Degrees(SheetRow row, Column column)
    {
        if (
            Angle().Match(CellOf(row, column).Text) is not { Success: true } angle
            || !CellOf(row, column).Text.Any(letter => letter is '°' or 'º' || char.IsLetter(letter))
        )
        {
            return Optional(row, column);
        }

        var size = angle
            .Groups["part"]
            .Captures.Select(
                (part, k) => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) / Math.Pow(60, k)
            )
            .Sum();
        return Math.Round(
            angle.Groups["side"].Captures.Any(side => side.Value is "-" or "S" or "W" or "s" or "w") ? -size : size,
            7
        );
    }

    public T Refuse<T>(SheetRow row, Column column, string message, T standIn)
    {
        faults.Add($"{Sheet.Place(row)}, column '{Header[places[column].Place].Text}'", message);
        return faults.Count < MostFaults ? standIn : throw new InputException(faults);
    }

    /// <summary>Reads every row, and then throws if any cell was at fault.</summary>
    public List<T> Read<T>(Func<SheetRow, T> read)
    {
        foreach (var row in Rows.Where(row => row.Cells.Length > Header.Cells.Length).Take(20))
        {
            faults.Add(
                Sheet.Place(row),
                $"It has {row.Cells.Length} cells, and the header has {Header.Cells.Length}. Name the extra column, or put quotes around a value that holds the separator."
            );
        }

        var items =
            Rows.Count > 0
                ? Rows.ConvertAll(row => read(row))
                : throw new InputException(Sheet.Place(Header), "No row follows the header. Add the data.");
        faults.ThrowIfAny();
        return items;
    }

    public Cell CellOf(SheetRow row, Column column) =>
        row[places.TryGetValue(column, out var found) ? found.Place : -1];

    [GeneratedRegex(@"(?<=^[0-9]+)\.0$")]
    private static partial Regex WholeWithZeros();

    [GeneratedRegex(
        """^(?<side>[-NSEW])?\s*(?:(?<part>[0-9]{1,3}(?>(?:[.,][0-9]+)?))(?![0-9])[\s°º'"′″’”:]*){1,3}(?<side>[NSEW])?$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Angle();

    private double Read(SheetRow row, Column column, Cell cell)
    {
        numbers ??= new NumberReader(
            Sheet,
            places.Where(known => known.Key.IsNumeric).SelectMany(known => Rows.Select(one => one[known.Value.Place])),
            options
        );
        return numbers.Read(cell) is var (value, problem) && problem is null
            ? value
            : Refuse(row, column, problem, 0.0);
    }
}
