using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Xml;

namespace FcsPlanning.Reporting;

/// <summary>Builds the page. All text passes through here and is encoded, so none can become markup.</summary>
internal sealed class Page
{
    private static readonly string[] Scripts = ["elements.js", "view.js", "map.js", "station.js", "tables.js"];

    private readonly StringBuilder body = new();
    private readonly List<string> sections = [];
    private int figures;

    /// <summary>The text without the characters that neither HTML nor SVG may hold.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter =>
                    letter.IsBmp && (!XmlConvert.IsXmlChar((char)letter.Value) || Rune.IsControl(letter))
                        ? " "
                        : letter.ToString()
                )
        );

    public void Section(string title)
    {
        sections.Add(title);
        body.Append(Invariant($"<h2 id=\"s{sections.Count}\">{Encode(title)}</h2>\n"));
    }

    public void Heading(string text) => Element("h3", text);

    public void Paragraph(string text) => Element("p", text);

    public void Lead(string text) => Element("p", text, "lead");

    public void Note(string text) => Element("p", text, "about");

    public void Passages(IEnumerable<Passage> passages)
    {
        foreach (var (text, table) in passages)
        {
            Element(table is null ? "p" : "h3", text);
            if (table is not null)
            {
                Table(table);
            }
        }
    }

    /// <summary>The serializer escapes every character that could end the element, and the script sets text, never markup.</summary>
    public void Map(MapData map) =>
        body.Append(
                "<div id=\"map\"><noscript>The map needs JavaScript. The tables below hold all that it shows.</noscript></div>\n"
            )
            .Append("<script type=\"application/json\" id=\"map-data\">")
            .Append(JsonSerializer.Serialize(map, JsonSerializerOptions.Web))
            .Append("</script>\n");

    public void Warning(string text) => Element("p", text, "warning");

    public void Facts(params (string Value, string Label)[] facts) =>
        Group("facts", () =>
            body.AppendJoin("", facts.Select(fact => $"<div><b>{Encode(fact.Value)}</b>{Encode(fact.Label)}</div>"))
        );

    /// <summary>A table whose first <paramref name="textColumns"/> columns are text, and the rest figures.</summary>
    public void Table(
        IEnumerable<string> headers,
        IEnumerable<IEnumerable<string>> rows,
        int textColumns = 1,
        bool endsInTotal = false
    ) => Group("table", () =>
        {
            body.Append(endsInTotal ? "<table class=\"total\">" : "<table>")
                .Append("<thead>")
                .Append(Row("th", headers))
                .Append("</thead><tbody>\n");
            body.AppendJoin('\n', rows.Select(row => Row("td", row))).Append("</tbody></table>");

            string Row(string tag, IEnumerable<string> cells) =>
                $"<tr>{string.Concat(cells.Select((cell, k) => $"<{tag}{(k < textColumns ? " class=\"text\"" : "")}>{Encode(cell)}</{tag}>"))}</tr>";
        });

    public void Table(TextTable table) => Table(table.Headers, table.Rows, table.TextColumns);

    public void Figure(Chart chart, string caption) =>
        body.Append("<figure>")
            .Append(chart.ToSvg(Invariant($"f{++figures}"), Printable(caption)))
            .Append("<figcaption>")
            .Append(Encode(caption))
            .Append("</figcaption></figure>\n");

    public void SideBySide(Action content) => Group("row", content);

    /// <summary>Content that opens on a click, and is left out of a print unless opened.</summary>
    public void Folded(string summary, Action content)
    {
        body.Append("<details>");
        Element("summary", summary);
        content();
        body.Append("</details>\n");
    }

    public string Finish(string title, string? description, string? currency)
    {
        var script = string.Concat(Scripts.Select(Resource));
        var scriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var links = string.Concat(
            sections.Select((section, k) => Invariant($"<a href=\"#s{k + 1}\">{Encode(section)}</a>"))
        );
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{scriptHash}'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Encode(title)}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <h1>{Encode(title)}</h1>
            <p class="about">{Encode(description ?? "")}</p>
            <nav>{links}</nav>
            {body}
            <footer>Made with FcsPlanning. Money is in {Encode(currency ?? "the case's currency")}.</footer>
            <script>{script}</script>
            </body>
            </html>

            """;
    }

    /// <summary>With the line ends that a browser gives it, since the script's hash is of those.</summary>
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(Printable(text));

    private void Element(string tag, string text, string? style = null) =>
        body.Append(Invariant($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Encode(text)}</{tag}>\n"));

    private void Group(string style, Action content)
    {
        body.Append(Invariant($"<div class=\"{style}\">"));
        content();
        body.Append("</div>\n");
    }
}
