using System.Globalization;
using CsvHelper;

namespace FcsPlanning.IO;

/// <summary>Writes one table as UTF-8 CSV, with the byte-order mark that spreadsheets need to see that.</summary>
public static class CsvFile
{
    /// <summary>Writes a table into a folder, whole or not at all. No text in it can become a formula.</summary>
    /// <param name="folder">It is made if need be.</param>
    /// <param name="name">The file's name.</param>
    /// <param name="headers">The first row.</param>
    /// <param name="rows">Cells of text, numbers or null.</param>
    public static void Write(string folder, string name, IEnumerable<string> headers, IEnumerable<object?[]> rows)
    {
        AtomicFile.CreateFolder(folder);
        AtomicFile.WriteText(Path.Combine(folder, name), withByteOrderMark: true, write: writer =>
        {
            using var csv = new CsvWriter(writer, CultureInfo.InvariantCulture, leaveOpen: true);
            foreach (var row in rows.Prepend([.. headers]))
            {
                Array.ForEach(row, cell =>
                    csv.WriteField(
                        cell is string text ? AsText(text) : Convert.ToString(cell, CultureInfo.InvariantCulture)
                    )
                );
                csv.NextRecord();
            }
        });
    }

    // Only text is guarded: a negative number must stay a number.
    private static string AsText(string text) =>
        text is ['\t' or '\r' or '\n', ..]
        || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            ? "'" + text
            : text;
}
