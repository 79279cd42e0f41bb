using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace FcsPlanning.IO;

/// <summary>A formula's error, or a formula with no stored value. Its row counts from 1, and its column from 0.</summary>
internal sealed record FaultyCell(int Row, int Column, Cell Content);

/// <summary>What an xlsx file holds, and its reader does not tell.</summary>
/// <param name="CountsFrom1904">Whether its dates count from 1904.</param>
/// <param name="Faulty">By sheet, the cells that the reader gives as empty, though they are not.</param>
internal sealed partial record WorkbookParts(bool CountsFrom1904, ILookup<string, FaultyCell> Faulty)
{
    public static WorkbookParts None { get; } = new(false, Array.Empty<FaultyCell>().ToLookup(_ => ""));

    public static WorkbookParts Of(ZipArchive archive)
    {
        var book = ElementsOf(archive, "xl/workbook.xml");
        var targets = ElementsOf(archive, "xl/_rels/workbook.xml.rels")
            .ToLookup(link => AttributeOf(link, "Id"), link => AttributeOf(link, "Target"));
        var faulty =
            from sheet in book
            where sheet.Name.LocalName == "sheet"
            from target in targets[AttributeOf(sheet, "id")]
            from cell in FaultyIn(archive.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}"))
            select (Sheet: AttributeOf(sheet, "name"), Cell: cell);

        return new WorkbookParts(
            book.Exists(element => AttributeOf(element, "date1904") is "1" or "true"),
            faulty.ToLookup(one => one.Sheet, one => one.Cell)
        );
    }

    private static List<XElement> ElementsOf(ZipArchive archive, string part)
    {
        if (archive.GetEntry(part) is not { } entry)
        {
            return [];
        }

        using var reader = Open(entry);
        return [.. XDocument.Load(reader).Descendants()];
    }

    private static XmlReader Open(ZipArchiveEntry entry) =>
        XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });

    private static string AttributeOf(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private static IEnumerable<FaultyCell> FaultyIn(ZipArchiveEntry? sheet)
    {
        if (sheet is null)
        {
            yield break;
        }

        using var reader = Open(sheet);
        while (!reader.EOF)
        {
            if (reader is not { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                reader.Read();
                continue;
            }

            var cell = (XElement)XNode.ReadFrom(reader);
            if (FaultOf(cell) is { } faulty)
            {
                yield return faulty;
            }
        }
    }

    private static bool IsUncomputed(XElement cell)
    {
        var value = cell.Element(cell.Name.Namespace + "v");
        var isEmptyText = value is not null && AttributeOf(cell, "t") == "str";
        var isFormula = cell.Element(cell.Name.Namespace + "f") is not null;
        return isFormula && cell.Elements().All(part => part.Name.LocalName == "f" || part.Value == "") && !isEmptyText;
    }

    private static FaultyCell? FaultOf(XElement cell)
    {
        var isError = AttributeOf(cell, "t") == "e";
        var address = isError || IsUncomputed(cell) ? Address().Match(AttributeOf(cell, "r")) : Match.Empty;
        if (!address.Success)
        {
            return null;
        }

        var column = address.Groups[1].Value.Aggregate(0, (sum, letter) => 26 * sum + letter - 'A' + 1);
        var content = isError
            ? Cell.Of(cell.Element(cell.Name.Namespace + "v")?.Value)
            : new Cell(address.Value) { IsUncomputed = true };
        return new FaultyCell(
            int.Parse(address.Groups[2].ValueSpan, CultureInfo.InvariantCulture),
            column - 1,
            content
        );
    }

    [GeneratedRegex("^([A-Z]{1,3})([0-9]{1,7})$")]
    private static partial Regex Address();
}
