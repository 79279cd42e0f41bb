using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>A TNTP network.</summary>
/// <param name="Roads">One one-way road per link.</param>
/// <param name="Zones">The nodes below the first thru node, which no route may pass through.</param>
public sealed record TntpNetwork(IReadOnlyList<Road> Roads, IReadOnlyList<string> Zones);

/// <summary>Reads the files of Transportation Networks for Research. A fault names its line.</summary>
public static partial class Tntp
{
    /// <summary>Reads a <c>_net</c> file, which does not say what unit its lengths are in.</summary>
    /// <exception cref="InputException">It is not such a file, or it is cut short.</exception>
    public static TntpNetwork ReadNetwork(string path, LengthUnit unit) =>
        ParseNetwork(TextFile.ReadCommented(path), path, unit);

    /// <summary>Reads a <c>_trips</c> file: every pair with a volume, those within one zone too, in the district <see cref="CaseTools.DefaultDistrict"/>.</summary>
    /// <exception cref="InputException">It is not such a file.</exception>
    public static Imported<IReadOnlyList<Trip>> ReadTrips(string path) =>
        ParseTrips(TextFile.ReadCommented(path), path);

    /// <summary>Reads a <c>_node</c> file. The format does not say what X and Y are, so they stay plane coordinates unless <paramref name="areDegrees"/>.</summary>
    /// <exception cref="InputException">It is not such a file.</exception>
    public static IReadOnlyList<Node> ReadNodes(string path, bool areDegrees = false) =>
        ParseNodes(TextFile.ReadCommented(path), path, areDegrees);

    internal static TntpNetwork ParseNetwork(string text, string name, LengthUnit unit)
    {
        var (metadata, lines) = Split(text, name);
        List<Road> roads = [.. lines.SelectMany(line => LinksOn(line, unit))];
        if (
            metadata.TryGetValue("NUMBER OF LINKS", out var stated)
            && stated.Amount(stated.Text, "number of links") != roads.Count
        )
        {
            throw stated.Fault(
                Invariant(
                    $"It states {stated.Text} links, but {roads.Count} follow. The file may be cut short; if not, correct the number."
                )
            );
        }

        if (roads.Count == 0)
        {
            throw new InputException($"{name}, line 1", "It lists no link. Give a TNTP _net file.");
        }

        var firstThru = metadata.TryGetValue("FIRST THRU NODE", out var first)
            ? first.Amount(first.Text, "first thru node")
            : 1;
        return new TntpNetwork(
            roads,
            [.. CaseTools.NodesOf(roads).Where(id => long.Parse(id, CultureInfo.InvariantCulture) < firstThru)]
        );
    }

    private static IEnumerable<Road> LinksOn(SourceLine line, LengthUnit unit)
    {
        foreach (var fields in line.Text.Split(';').Select(Fields).Where(fields => fields.Length > 0))
        {
            if (fields is not [var from, var to, _, var length, ..])
            {
                throw line.Fault(
                    "A link needs at least its two nodes, its capacity and its length. Complete the line."
                );
            }

            yield return new Road(
                line.Id(from),
                line.Id(to),
                Math.Round(line.Amount(length, "length") * Lengths.KmIn(unit), 9)
            )
            {
                OneWay = true,
            };
        }
    }

    internal static Imported<IReadOnlyList<Trip>> ParseTrips(string text, string name)
    {
        // The stated total is rounded, as each volume is.
        const double TotalRounding = 1e-4;

        var (metadata, lines) = Split(text, name);
        var trips = TripsOn(lines, name);
        var total = trips.Sum(trip => trip.VehiclesPerDay);
        List<string> notes = [];
        if (
            metadata.TryGetValue("TOTAL OD FLOW", out var stated)
            && Math.Abs(stated.Amount(stated.Text, "total flow") - total) > TotalRounding * total
        )
        {
            notes.Add(
                Invariant(
                    $"{name} states a total flow of {stated.Text}, but its trips add up to {total:N2}. It may be cut short."
                )
            );
        }

        return new(trips.FindAll(trip => trip.VehiclesPerDay > 0), notes);
    }

    private static List<Trip> TripsOn(List<SourceLine> lines, string name)
    {
        List<Trip> trips = [];
        HashSet<(string, string)> seen = [];
        string? origin = null;
        foreach (var line in lines)
        {
            var fields = Fields(line.Text.Replace(":", " : ", StringComparison.Ordinal).Replace(';', ' '));
            if (fields.Length > 0 && fields[0].Equals("Origin", StringComparison.OrdinalIgnoreCase))
            {
                origin = line.Id(fields.ElementAtOrDefault(1) ?? "");
                fields = fields[2..];
            }

            foreach (var entry in fields.Chunk(3))
            {
                if (origin is null || entry is not [var destination, ":", var volume])
                {
                    throw line.Fault(
                        "Expected 'Origin N', or after it entries such as '2 : 100.0;'. Correct the line."
                    );
                }

                trips.Add(
                    new Trip(origin, line.Id(destination), line.Amount(volume, "volume"), CaseTools.DefaultDistrict)
                );
                if (!seen.Add((origin, trips[^1].Destination)))
                {
                    throw line.Fault($"The trip {trips[^1].Id} is listed twice. Keep one.");
                }
            }
        }

        return origin is not null
            ? trips
            : throw new InputException($"{name}, line 1", "It has no line 'Origin N'. Give a TNTP _trips file.");
    }

    internal static List<Node> ParseNodes(string text, string name, bool areDegrees)
    {
        var lines = Split(text, name).Lines.Where(line => Fields(line.Text.Replace(';', ' ')).Length > 0);
        var withoutHeader = lines.Where((line, k) => k > 0 || char.IsDigit(line.Text[0]));
        List<Node> nodes = [.. withoutHeader.Select(NodeOn)];
        return nodes.Count > 0
            ? nodes
            : throw new InputException($"{name}, line 1", "It lists no node. Give a TNTP _node file.");

        Node NodeOn(SourceLine line)
        {
            if (Fields(line.Text.Replace(';', ' ')) is not [var id, var x, var y, ..])
            {
                throw line.Fault("A node needs its number, X and Y. Complete the line.");
            }

            return areDegrees
                ? new Node(line.Id(id)) { Longitude = line.Number(x, "X"), Latitude = line.Number(y, "Y") }
                : new Node(line.Id(id)) { X = line.Number(x, "X"), Y = line.Number(y, "Y") };
        }
    }

    private static (Dictionary<string, SourceLine> Metadata, List<SourceLine> Lines) Split(string text, string name)
    {
        var metadata = new Dictionary<string, SourceLine>(StringComparer.OrdinalIgnoreCase);
        var lines = new List<SourceLine>();
        foreach (var (k, raw) in text.Split('\n').Index())
        {
            var line = new SourceLine(name, k + 1, raw.Split('~', 2)[0].Trim());
            if (Tag().Match(line.Text) is { Success: true } tag)
            {
                metadata[string.Join(' ', Fields(tag.Groups[1].Value))] = line with
                {
                    Text = tag.Groups[2].Value.Trim(),
                };
            }
            else if (line.Text.Length > 0)
            {
                lines.Add(line);
            }
        }

        return (metadata, lines);
    }

    private static string[] Fields(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex("^<([^>]*)>(.*)$")]
    private static partial Regex Tag();

    private sealed record SourceLine(string File, int Place, string Text)
    {
        public InputException Fault(string message) => new(Invariant($"{File}, line {Place}"), message);

        public string Id(string field) =>
            int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
                ? id.ToString(CultureInfo.InvariantCulture)
                : throw Fault(
                    $"'{TextFile.Excerpt(field)}' is not a node's number. Correct it, or start the line with ~ if it is a comment."
                );

        public double Number(string field, string what) =>
            double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) <= FaultList.Huge
                ? number
                : throw Fault(
                    $"The {what} '{TextFile.Excerpt(field)}' is not a number up to 1e15. Write it with a decimal point and no separators."
                );

        public double Amount(string field, string what)
        {
            var amount = Number(field, what);
            return amount >= 0 ? amount : throw Fault($"The {what} {field} is negative. Correct it.");
        }
    }
}
