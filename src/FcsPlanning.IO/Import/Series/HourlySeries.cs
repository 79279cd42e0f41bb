namespace FcsPlanning.IO;

/// <summary>Twelve months of hourly values, with no gap. Immutable.</summary>
public sealed class HourlySeries
{
    private const int SampleCells = 100;

    /// <summary>A series from midnight on its first day.</summary>
    /// <exception cref="ArgumentException">It does not have 365 or 366 days of finite values.</exception>
    public HourlySeries(DateOnly start, IEnumerable<double> values)
    {
        Start = start;
        Values = [.. values];
        if (Values.Count is not (365 * 24 or 366 * 24) || !Values.All(double.IsFinite))
        {
            throw new ArgumentException("Give 8760 or 8784 finite values.", nameof(values));
        }
    }

    /// <summary>Its first day.</summary>
    public DateOnly Start { get; }

    /// <summary>One value per hour.</summary>
    public IReadOnlyList<double> Values { get; }

    internal int Days => Values.Count / 24;

    /// <summary>
    /// Reads a table with a time and values. Of several years it takes the twelve months with the fewest gaps. Readings within one
    /// hour are averaged, and gaps are filled.
    /// </summary>
    /// <param name="path">A CSV or xlsx file.</param>
    /// <param name="columns">The headers of the columns to add up, or <c>all</c>; null where there is only one.</param>
    /// <param name="options">What the table leaves open.</param>
    /// <exception cref="InputException">The table is faulty or ambiguous.</exception>
    public static Imported<HourlySeries> Read(
        string path,
        IReadOnlyList<string>? columns = null,
        TableOptions? options = null
    ) => Read(path, columns, options ?? new TableOptions(), []);

    /// <summary>The same series times a factor.</summary>
    public HourlySeries Scaled(double factor) => new(Start, Values.Select(value => factor * value));

    internal static Imported<HourlySeries> Read(
        string path,
        IReadOnlyList<string>? columns,
        TableOptions options,
        string[] usualWords
    )
    {
        var sheets = Sheet.ReadAll(path, options);
        var table = TimeColumns.Find(sheets, options) ?? throw HeadedTable.NoHeader(path, sheets, TimeColumns.Wanted);
        var times = new TimeColumns(table, options);
        var chosen = Choose(table, columns, usualWords).ConvertAll(table.Claim);
        var readings = table.Read(row =>
            (
                Time: times.Read(row),
                Value: chosen.Exists(column => IsMissing(table.CellOf(row, column)))
                    ? double.NaN
                    : chosen.Sum(column => table.Number(row, column))
            )
        );
        List<string> notes =
        [
            $"read {(chosen.Count > 3 ? $"the sum of {chosen.Count} columns" : string.Join(" + ", chosen.Select(column => $"'{column.Name}'")))}.",
        ];
        var series = GapFiller.YearOf(readings.FindAll(reading => !double.IsNaN(reading.Value)), path, notes);
        return new(series, notes.ConvertAll(note => $"{path}: {note}"));
    }

    private static bool IsMissing(Cell cell) =>
        cell.Text.ToUpperInvariant() is "" or "-" or "NA" or "N/A" or "#N/A" or "#NA" or "NAN" or "NULL" or "NONE";

    private static bool LooksNumeric(Cell cell) =>
        char.IsDigit(cell.Text[0]) || cell.Text[0] is '-' or '−' or '+' or '.';

    private static List<int> Choose(HeadedTable table, IReadOnlyList<string>? wanted, string[] usualWords)
    {
        var free = table.Header.Cells.Index().Where(cell => !cell.Item.IsEmpty && !table.IsUsed(cell.Index)).ToList();
        var numeric = free.FindAll(cell =>
            table
                .Rows.Select(row => row[cell.Index])
                .Where(value => !IsMissing(value))
                .Take(SampleCells)
                .Sum(value => LooksNumeric(value) ? 1 : -1) > 0
        );
        var usual = numeric.FindAll(cell => usualWords.Any(Column.Simplify(cell.Item.Text).Contains));
        var choices = string.Join(", ", free.Take(30).Select(cell => cell.Item.Text));
        return wanted switch
        {
            [var only] when only.Equals("all", StringComparison.OrdinalIgnoreCase) && numeric.Count > 0 =>
                numeric.ConvertAll(cell => cell.Index),
            { Count: > 0 } =>
            [
                .. wanted
                    .Select(name =>
                        free.FindIndex(cell => Column.Simplify(cell.Item.Text) == Column.Simplify(name))
                            is >= 0
                                and var k
                            ? free[k].Index
                            : throw new InputException(
                                table.Sheet.Place(table.Header),
                                $"It has no column '{name}'. Choose from: {choices}."
                            )
                    )
                    .Distinct(),
            ],
            _ when numeric.Count == 1 || usual.Count == 1 => [(numeric.Count == 1 ? numeric : usual)[0].Index],
            _ when numeric.Count == 0 => throw new InputException(
                table.Sheet.Place(table.Header),
                "No column beside the time holds numbers. Add the readings."
            ),
            _ => throw new InputException(
                table.Sheet.Place(table.Header),
                $"It has {numeric.Count} columns of numbers ({choices}). Name one with --traffic-column, --solar-column or --load-column, or give 'all' there to add them up."
            ),
        };
    }
}
