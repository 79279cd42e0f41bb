using System.Xml;
using System.Xml.Linq;

namespace FcsPlanning.IO;

/// <summary>A GraphML file as a table of nodes and a table of edges.</summary>
/// <param name="Nodes">With the column <c>node</c>, and one for each attribute.</param>
/// <param name="Edges">With <c>from</c>, <c>to</c> and <c>one way</c>, and one for each attribute.</param>
/// <param name="Graph">The graph's own attributes.</param>
internal sealed record GraphMl(Sheet Nodes, Sheet Edges, Dictionary<string, string> Graph)
{
    // The format has five levels, and yEd's drawings a few more.
    private const int MostDepth = 64;

    // The edges themselves say this, so attributes of these names would only be mistaken for it.
    private static readonly Column[] OwnColumns = [Headers.From, Headers.To, Headers.OneWay, Headers.Direction];

    public static GraphMl Read(string path)
    {
        var root = Load(TextFile.ReadBytes(path), path);
        var graph = Children(root, "graph").FirstOrDefault()
            ?? throw new InputException(path, "It is XML, but has no graph. Give a GraphML file.");
        var keys = Children(root, "key").DistinctBy(key => Attribute(key, "id")).ToList();
        var isDirected = Attribute(graph, "edgedefault") != "undirected";

        var nodes = SheetOf(path, Children(graph, "node"), KeysFor("node"), ["node"], node => [Attribute(node, "id")]);
        var edges = SheetOf(path, Children(graph, "edge"), KeysFor("edge"), ["from", "to", "one way"], EndsOf);
        return new GraphMl(
            nodes,
            edges,
            KeysFor("graph").DistinctBy(NameOf).ToDictionary(NameOf, key => ValueOf(graph, key))
        );

        List<XElement> KeysFor(string kind) =>
            keys.FindAll(key =>
                (Attribute(key, "for") is "" or "all" || Attribute(key, "for") == kind)
                && !(kind == "edge" && IsOwn(key))
            );

        string[] EndsOf(XElement edge)
        {
            var isOneWay =
                Attribute(edge, "directed") == "" ? isDirected : Attribute(edge, "directed") is "true" or "1";
            return [Attribute(edge, "source"), Attribute(edge, "target"), isOneWay ? "yes" : "no"];
        }
    }

    private static bool IsOwn(XElement key) => OwnColumns.Any(column => column.Match(NameOf(key)) is not null);

    private static XElement Load(byte[] bytes, string path)
    {
        try
        {
            // The default settings refuse a DTD, and with it all entities.
            using (var scan = XmlReader.Create(new MemoryStream(bytes)))
            {
                while (scan.Read())
                {
                    if (scan.Depth > MostDepth)
                    {
                        throw new XmlException($"It is nested deeper than the limit of {MostDepth}.");
                    }
                }
            }

            using var reader = XmlReader.Create(new MemoryStream(bytes));
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException(
                Invariant($"{path}, line {Math.Max(1, error.LineNumber)}"),
                $"This is not valid XML. {error.Message} Export the graph again."
            );
        }
    }

    private static Sheet SheetOf(
        string path,
        IEnumerable<XElement> elements,
        List<XElement> keys,
        string[] own,
        Func<XElement, string[]> ownCells
    )
    {
        var header = new SheetRow(0, [.. own.Concat(keys.Select(NameOf)).Select(Cell.Of)]);
        var rows = elements.Select(element => new SheetRow(
            ((IXmlLineInfo)element).LineNumber,
            [.. ownCells(element).Concat(keys.Select(key => ValueOf(element, key))).Select(Cell.Of)]
        ));

        // XML writes its numbers with a point, as a file with commas between its fields does.
        return Sheet.Gather(path, rows.Prepend(header)) with
        {
            IsCommaSeparated = true,
        };
    }

    private static string ValueOf(XElement element, XElement key) =>
        Children(element, "data")
            .Where(data => Attribute(data, "key") == Attribute(key, "id"))
            .Concat(Children(key, "default"))
            .FirstOrDefault()
            ?.Value
        ?? "";

    private static string NameOf(XElement key) => key.Attribute("attr.name")?.Value ?? Attribute(key, "id");

    private static string Attribute(XElement element, string name) => element.Attribute(name)?.Value ?? "";

    private static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);
}
