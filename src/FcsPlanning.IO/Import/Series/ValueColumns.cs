using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>The columns of a series that hold its readings.</summary>
internal sealed partial class ValueColumns
{
    private const int SampleCells = 100;
    private const int MostNamed = 30;
    private const int MostListed = 3;

    // Beside each of BASt's counts: missing, faulty, not counted, or the hour in which the clock changes.
    private static readonly string[] BadFlags = ["a", "d", "x", "z"];

    private readonly HeadedTable table;
    private readonly List<Column> columns;
    private readonly List<int> flags;

    public ValueColumns(HeadedTable table, IReadOnlyList<string>? wanted, SeriesKind kind)
    {
        this.table = table;
        var places = Choose(wanted, kind);
        Headers = places.ConvertAll(place => table.Header[place].Text);
        columns = places.ConvertAll(table.Claim);
        flags = Headers.ConvertAll(header => Array.FindIndex(table.Header.Cells, cell => cell.Text == $"K_{header}"));
    }

    public List<string> Headers { get; }

    public string Description =>
        Headers.Count > MostListed
            ? Invariant($"the sum of {Headers.Count} columns")
            : string.Join(" + ", Headers.Select(header => $"'{header}'"));

    /// <summary>Whether a reading is the energy of its time, and not a rate.</summary>
    public bool AreEnergies => Headers.TrueForAll(header => Energy().IsMatch(header));

    /// <summary>One for each column; none if any is missing.</summary>
    public double[] Read(SheetRow row)
    {
        var isMissing =
            columns.Exists(column => IsMissing(table.CellOf(row, column)))
            || flags.Exists(flag => BadFlags.Contains(row[flag].Text));
        return isMissing ? [] : [.. columns.Select(column => table.Number(row, column))];
    }

    private static bool IsMissing(Cell cell) =>
        cell.Text.ToUpperInvariant()
            is ""
                or "-"
                or "NA"
                or "N/A"
                or "N/E"
                or "#N/A"
                or "#NA"
                or "NAN"
                or "NULL"
                or "NONE";

    [GeneratedRegex(
        @"(?<![/a-z]|per[ _])[kmg]?wh(?![a-z]|\s*/)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Energy();

    private List<int> Choose(IReadOnlyList<string>? wanted, SeriesKind kind)
    {
        List<int> free =
        [
            .. Enumerable.Range(0, table.Header.Cells.Length).Where(k => !table.Header[k].IsEmpty && !table.IsUsed(k)),
        ];
        var numeric = free.FindAll(HoldsNumbers);
        if (wanted is [var only] && only.Equals("all", StringComparison.OrdinalIgnoreCase) && numeric.Count > 0)
        {
            return numeric;
        }

        if (wanted is { Count: > 0 })
        {
            // A header may have a comma in it.
            var whole = free.FindAll(k => HeaderSearch.IsSame(string.Join(',', wanted), table.Header[k].Text));
            return whole.Count == 1 ? whole : [.. wanted.Select(name => Named(name, free)).Distinct()];
        }

        if (numeric.Count == 0)
        {
            throw Fault("No column beside the time holds numbers. Add the readings.");
        }

        return Usual(numeric, kind)
            ?? throw Fault(
                $"It has {numeric.Count} columns of numbers ({List(numeric)}). Name one with {kind.Option}-column, or give 'all' there to add them up."
            );
    }

    private List<int>? Usual(List<int> numeric, SeriesKind kind)
    {
        foreach (var pattern in kind.UsualHeaders)
        {
            var fitting = numeric.FindAll(k => SeriesKind.Fits(pattern, table.Header[k].Text));
            if (fitting.Count > 0)
            {
                return fitting.Count == 1 || pattern == SeriesKind.BothDirections ? fitting : null;
            }
        }

        return numeric.Count == 1 ? numeric : null;
    }

    /// <summary>The start of a long header will do, if no other has it.</summary>
    private int Named(string name, List<int> free)
    {
        var same = free.FindAll(k => HeaderSearch.IsSame(name, table.Header[k].Text));
        var begun = free.FindAll(k =>
            Column.Simplify(table.Header[k].Text).StartsWith(Column.Simplify(name), StringComparison.Ordinal)
        );
        return (same.Count > 0 ? same : begun) switch
        {
            [var only] => only,
            [] => throw Fault($"It has no column '{name}'. Choose from: {List(free)}."),
            var several => throw Fault($"Several columns could be '{name}'. Choose from: {List(several)}."),
        };
    }

    private bool HoldsNumbers(int place)
    {
        var sample = table.Rows.Select(row => row[place]).Where(cell => !IsMissing(cell)).Take(SampleCells).ToList();
        return 2 * sample.Count(cell => cell.IsUncomputed || NumberReader.LooksLikeOne(cell)) > sample.Count;
    }

    private string List(List<int> places) =>
        string.Join(", ", places.Take(MostNamed).Select(k => table.Header[k].Text));

    private InputException Fault(string message) => new(table.Sheet.Place(table.Header), message);
}
