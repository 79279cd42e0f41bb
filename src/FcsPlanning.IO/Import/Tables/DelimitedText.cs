using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace FcsPlanning.IO;

/// <summary>Reads CSV, whatever its separator.</summary>
internal static class DelimitedText
{
    private const int SampleRows = 200;
    private const int SampleCharacters = 1 << 20;

    // Commas come last, since they may be decimal marks.
    private static readonly string[] Separators = ["\t", ";", "|", ","];

    public static Sheet Read(string text, string path)
    {
        var separator = SeparatorOf(text);
        var rows = Records(text, separator).Select(record => RowOf(record, path));
        return Sheet.Gather(path, rows) with { IsCommaSeparated = separator == "," };
    }

    private static SheetRow RowOf(Record record, string path)
    {
        // An open quote would swallow the rows after it without a sign.
        if (record.HasOpenQuote)
        {
            throw new InputException(
                Invariant($"{path}, line {record.Line}"),
                "A quote opens here and never closes. Close it, or remove it."
            );
        }

        return new SheetRow(record.Line, Array.ConvertAll(record.Fields, Cell.Of));
    }

    /// <summary>The one that the file states, or else the one under which most rows have the same number of fields.</summary>
    private static string SeparatorOf(string text)
    {
        var sample = text[..Math.Min(text.Length, SampleCharacters)];
        var isStated = text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4;
        var separator = isStated ? text[4].ToString() : Separators.MaxBy(RowsAlike)!;
        var isUsable = text.Contains(separator, StringComparison.Ordinal) && separator is not ("\"" or "\n" or " ");
        return isUsable ? separator : ",";

        int RowsAlike(string candidate) =>
            Records(sample, candidate)
                .Take(SampleRows)
                .Where(record => record.Fields.Length > 1)
                .CountBy(record => record.Fields.Length)
                .Select(width => width.Value)
                .DefaultIfEmpty()
                .Max();
    }

    private static IEnumerable<Record> Records(string text, string separator)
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
        var line = 1;
        while (parser.Read())
        {
            var fields = parser.Record!;
            var spansLines = fields.Any(field => field.Contains('\n'));
            yield return new Record(line, fields, HasOpenQuote: spansLines && parser.RawRecord.Count('"') % 2 == 1);
            line += parser.RawRecord.Count('\n');
        }
    }

    private sealed record Record(int Line, string[] Fields, bool HasOpenQuote);
}
