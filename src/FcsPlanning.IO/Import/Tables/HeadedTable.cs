using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>A sheet with its header found and its columns known. Faults in cells are gathered, so that all are told at once.</summary>
internal sealed partial class HeadedTable
{
    // Further faults of a column nearly always have the same cause.
    private const int MostFaultsOfAColumn = 3;
    private const string Empty = "It is empty. Fill it in, or remove the row.";

    private readonly Dictionary<Column, (int Place, double? Factor)> places = [];
    private readonly Dictionary<string, HashSet<int>> faultyLines = [];
    private readonly FaultList faults = [];
    private readonly Lazy<RowSelection> selection;
    private NumberReader? numbers;

    public HeadedTable(Sheet sheet, SheetRow header, Column[] required, Column[] optional, TableOptions options)
    {
        Sheet = sheet;
        Header = header;
        Options = options;
        foreach (var column in required.Concat(optional))
        {
            Locate(column);
        }

        selection = new(() => new RowSelection(this, [.. required.Where(Has).Select(column => places[column].Place)]));
    }

    public Sheet Sheet { get; }

    public SheetRow Header { get; }

    public TableOptions Options { get; }

    /// <summary>The rows of data.</summary>
    public List<SheetRow> Rows => selection.Value.Rows;

    public int KnownColumns => places.Count;

    /// <summary>The rows that were left out, and why.</summary>
    public IEnumerable<string> RowNotes => Sheet.Notes.Concat(selection.Value.Notes);

    /// <summary>The same, and the columns that are not used.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            List<string> unused =
            [
                .. Header.Cells.Where((cell, k) => !cell.IsEmpty && !IsUsed(k)).Select(cell => cell.Text),
            ];
            return unused.Count > 0
                ? RowNotes.Append($"{Sheet.Name}: these columns are not used: {ImportRun.Some(unused)}.")
                : RowNotes;
        }
    }

    /// <summary>Spreadsheets and data frames write the id 7 as 7.0.</summary>
    public static string IdOf(Cell cell) => WholeWithZeros().Replace(cell.Text, "");

    public bool Has(Column column) => places.ContainsKey(column);

    public bool IsUsed(int place) => places.Values.Any(used => used.Place == place);

    /// <summary>Whether the column's header names its unit.</summary>
    public bool HasUnit(Column column) => Has(column) && places[column].Factor is not null;

    public string HeaderOf(Column column) => Header[places[column].Place].Text;

    /// <summary>Takes a column of numbers by its place.</summary>
    public Column Claim(int place) => Claim(place, new Column(Header[place].Text, Column.Plain));

    /// <summary>Takes a column of text by its place.</summary>
    public Column ClaimText(int place) => Claim(place, new Column(Header[place].Text));

    /// <summary>Gives a column up, so that it counts as not used.</summary>
    public void Release(Column column) => places.Remove(column);

    public string? Text(SheetRow row, Column column) =>
        Computed(row, column) is { IsEmpty: false } cell ? IdOf(cell) : null;

    public string Id(SheetRow row, Column column) => Text(row, column) ?? RefuseEmpty(row, column, "");

    public double? Optional(SheetRow row, Column column) =>
        Computed(row, column) is { IsEmpty: false } cell
            ? Parse(row, column, cell) * (places[column].Factor ?? 1)
            : null;

    public double Number(SheetRow row, Column column) => Optional(row, column) ?? RefuseEmpty(row, column, 0.0);

    public double Amount(SheetRow row, Column column)
    {
        var amount = Number(row, column);
        return amount >= 0 ? amount : Refuse(row, column, "It is negative. Correct it.", 0.0);
    }

    public int? Whole(SheetRow row, Column column)
    {
        var number = Optional(row, column);
        return number == (int?)number ? (int?)number : Refuse(row, column, "It is not a whole number. Correct it.", 0);
    }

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

    /// <summary>Notes a fault of a cell, and gives a value to go on with.</summary>
    public T Refuse<T>(SheetRow row, Column column, string message, T standIn)
    {
        Refuse(row, Has(column) ? $", column '{HeaderOf(column)}'" : "", message);
        return standIn;
    }

    /// <summary>Reads every row, and then throws if any cell was at fault.</summary>
    public List<T> Read<T>(Func<SheetRow, T> read)
    {
        if (Rows.Count == 0)
        {
            throw new InputException(Sheet.Place(Header), "No row follows the header. Add the data.");
        }

        foreach (var row in Rows.Where(row => row.Cells.Length > Header.Cells.Length))
        {
            Refuse(
                row,
                column: "",
                $"It has {row.Cells.Length} cells, and the header has {Header.Cells.Length}. Name the extra column, or put quotes around a value that holds the separator."
            );
        }

        var items = Rows.ConvertAll(row => read(row));
        foreach (var (column, lines) in faultyLines.Where(column => column.Value.Count > MostFaultsOfAColumn))
        {
            faults.Add(
                Sheet.Name + column,
                Invariant($"{lines.Count - MostFaultsOfAColumn:N0} more rows have a fault here.")
            );
        }

        faults.ThrowIfAny();
        return items;
    }

    public Cell CellOf(SheetRow row, Column column) =>
        row[places.TryGetValue(column, out var found) ? found.Place : -1];

    [GeneratedRegex(@"(?<=^-?[0-9]+)\.0$")]
    private static partial Regex WholeWithZeros();

    private Column Claim(int place, Column column)
    {
        places[column] = (place, 1);
        return column;
    }

    private void Locate(Column column)
    {
        List<(int Place, HeaderFit Fit)> matches = [];
        foreach (var (place, cell) in Header.Cells.Index().Where(cell => !IsUsed(cell.Index)))
        {
            var named = HeaderSearch.ReadAs(cell, Options);
            if (column.Match(named ?? cell.Text) is { } fit)
            {
                // What the user names goes before any header of the file's own.
                matches.Add((place, named is null ? fit : fit with { Rank = -1 }));
            }
        }

        matches = [.. matches.OrderBy(match => match.Fit.Rank)];
        if (matches is [var first, var second, ..] && first.Fit.Rank == second.Fit.Rank)
        {
            throw new InputException(
                Sheet.Place(Header),
                $"Both '{Header[first.Place].Text}' and '{Header[second.Place].Text}' could be the column {column.Choices}. Rename or remove one, or give --column \"unused=HEADER\"."
            );
        }

        if (matches.Count > 0)
        {
            places[column] = (matches[0].Place, matches[0].Fit.Factor);
        }
    }

    private void Refuse(SheetRow row, string column, string message)
    {
        faultyLines.TryAdd(column, []);
        if (faultyLines[column].Add(row.Line) && faultyLines[column].Count <= MostFaultsOfAColumn)
        {
            faults.Add(Sheet.Place(row) + column, message);
        }
    }

    private T RefuseEmpty<T>(SheetRow row, Column column, T standIn) =>
        CellOf(row, column).IsUncomputed ? standIn : Refuse(row, column, Empty, standIn);

    private Cell Computed(SheetRow row, Column column)
    {
        var cell = CellOf(row, column);
        return cell.IsUncomputed
            ? Refuse(
                row,
                column,
                $"Cell {cell.Text} is a formula with no stored value. Open the workbook in a spreadsheet, and save it.",
                Cell.Of("")
            )
            : cell;
    }

    private double Parse(SheetRow row, Column column, Cell cell)
    {
        numbers ??= new NumberReader(
            Sheet,
            places.Where(known => known.Key.IsNumeric).SelectMany(known => Rows.Select(one => one[known.Value.Place])),
            Options
        );
        var (value, problem) = numbers.Read(cell);
        return problem is null ? value : Refuse(row, column, problem, 0.0);
    }
}
