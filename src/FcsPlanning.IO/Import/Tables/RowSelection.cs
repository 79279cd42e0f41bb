namespace FcsPlanning.IO;

/// <summary>The rows below a header that hold data. Every other one gets a note.</summary>
internal sealed class RowSelection
{
    private const int MostValuesNamed = 1000;

    private readonly HeadedTable table;

    /// <param name="table">The table.</param>
    /// <param name="required">The places of the columns that every row of data fills.</param>
    public RowSelection(HeadedTable table, int[] required)
    {
        this.table = table;
        var header = table.Header;
        Rows = table.Sheet.Rows.FindAll(row => row.Line > header.Line);
        if (!table.Sheet.IsMap)
        {
            LeaveOut(row => row.Cells.AsSpan().SequenceEqual(header.Cells), "the header again");
            LeaveOut(row => IsComment(row, required), "a comment");
            if (Rows.FindAll(row => row[0].Text.StartsWith("# ", StringComparison.Ordinal)) is { Count: > 0 } marked)
            {
                Notes.Add(
                    $"{table.Sheet.Name}: read as data, in spite of a # at the start: {table.Sheet.LinesOf(marked)}."
                );
            }
        }

        if (table.Options.Where is var (name, value))
        {
            KeepWhere(name, value);
        }
    }

    public List<SheetRow> Rows { get; }

    public List<string> Notes { get; } = [];

    /// <summary>A name or a remark may start with # too, so a row counts as data if that leaves its required cells whole.</summary>
    private static bool IsComment(SheetRow row, int[] required)
    {
        if (!row[0].Text.StartsWith('#'))
        {
            return false;
        }

        var isCommentedOut =
            row[0].Text.StartsWith("# ", StringComparison.Ordinal) && (required.Length == 0 || required.Contains(0));
        return isCommentedOut || required.Any(place => row[place].IsEmpty);
    }

    private void LeaveOut(Predicate<SheetRow> isNoData, string what)
    {
        if (Rows.FindAll(isNoData) is { Count: > 0 } rows)
        {
            Notes.Add($"{table.Sheet.Name}: left out as {what}: {table.Sheet.LinesOf(rows)}.");
            Rows.RemoveAll(isNoData);
        }
    }

    private void KeepWhere(string name, string value)
    {
        var place = Array.FindIndex(table.Header.Cells, cell => HeaderSearch.IsSame(name, cell.Text));
        if (place < 0)
        {
            throw new InputException(
                table.Sheet.Name,
                $"It has no column '{name}' to choose rows by. {HeaderSearch.Show(table.Header)}"
            );
        }

        List<string> values = [.. Rows.Select(row => row[place].Text).Distinct().Take(MostValuesNamed)];
        var others = Rows.RemoveAll(row =>
            !HeadedTable.IdOf(row[place]).Equals(value.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (Rows.Count == 0)
        {
            throw new InputException(
                table.Sheet.Name,
                $"No row has '{value}' under '{name}'. Choose from: {ImportRun.Some(values)}."
            );
        }

        Notes.Add(
            Invariant(
                $"{table.Sheet.Name}: kept the {Rows.Count:N0} rows with '{value}' under '{name}', and left out {others:N0}."
            )
        );
    }
}
