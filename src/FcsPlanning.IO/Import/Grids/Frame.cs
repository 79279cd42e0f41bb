namespace FcsPlanning.IO;

/// <summary>A table of a network tool: its first column is the ids, and the others have fixed names.</summary>
internal sealed class Frame
{
    private readonly HeadedTable table;
    private readonly Dictionary<string, Column> columns = [];
    private readonly Column index;

    public Frame(Sheet sheet, TableOptions options)
    {
        table = new HeadedTable(sheet, sheet.Rows.FirstOrDefault() ?? new SheetRow(1, [Cell.Of("")]), [], [], options);
        index = table.ClaimText(0);
        foreach (var (place, header) in table.Header.Cells.Index().Skip(1))
        {
            columns.TryAdd(header.Text, table.Claim(place));
        }
    }

    public static Frame Empty { get; } = new(new Sheet("", []), new TableOptions());

    public IEnumerable<string> Headers => columns.Keys;

    public int Count => table.Rows.Count;

    public List<T> Read<T>(Func<Row, T> read) => Count == 0 ? [] : table.Read(row => read(new Row(this, row)));

    /// <summary>Does something with each row, and counts those for which it says true.</summary>
    public int CountWhere(Func<Row, bool> use) => Read(use).Count(isCounted => isCounted);

    /// <summary>One row. A column that is absent or empty has its tool's default.</summary>
    internal sealed class Row(Frame frame, SheetRow row)
    {
        public string Id => frame.table.Id(row, frame.index);

        public string? Text(string name) =>
            frame.columns.TryGetValue(name, out var column) ? frame.table.Text(row, column) : null;

        public double? Optional(string name) =>
            Text(name) is null or "nan" or "NaN" or "inf" ? null : frame.table.Optional(row, frame.columns[name]);

        public double Number(string name) =>
            Optional(name) ?? throw Fault($"It has no '{name}'. Fill that in, or export the network again.");

        public double Positive(string name, double? usual = null)
        {
            var number = Optional(name) ?? usual ?? Number(name);
            return number > 0 ? number : throw Fault(Invariant($"Its '{name}' is {number}. Give a value above 0."));
        }

        public bool Flag(string name, bool usual) =>
            Text(name) is null ? usual : frame.table.Flag(row, frame.columns[name]) ?? usual;

        /// <summary>The id of a bus, which must be one of these.</summary>
        public string Bus(string name, IReadOnlySet<string> buses) =>
            Text(name) is { } bus && buses.Contains(bus)
                ? bus
                : throw Fault($"Its '{name}' is '{TextFile.Excerpt(Text(name) ?? "")}', which is no bus. Correct it.");

        public InputException Fault(string message) => new(frame.table.Sheet.Place(row), message);
    }
}
