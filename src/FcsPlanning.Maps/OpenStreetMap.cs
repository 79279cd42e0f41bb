using System.Globalization;
using System.IO.Compression;
using NetTopologySuite.Geometries;
using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;
using OsmNode = OsmSharp.Node;

namespace FcsPlanning.Maps;

/// <summary>
/// Reads an extract in two passes: the wanted ways, and then their points. Nothing else is kept, so memory grows with the
/// roads that are asked for and not with the file.
/// </summary>
internal static class OpenStreetMap
{
    // Germany's motorways and trunk roads have about a tenth of that.
    private const int MostPoints = 20_000_000;

    private static readonly string[] UsualClasses = ["motorway", "trunk"];

    public static MapLayer Read(MapRequest request)
    {
        var (isWanted, fields) = Selection(request);
        var (ways, counts) = ReadWays(request.Path, isWanted, fields);
        var places = ways.SelectMany(way => way.Nodes).Distinct().ToDictionary(id => id, Coordinate? (_) => null);
        List<MapFeature> features = [];
        foreach (var node in Elements(request.Path, wantsWays: false).OfType<OsmNode>())
        {
            counts.Nodes++;
            if (node is not { Id: { } id, Longitude: { } east, Latitude: { } north })
            {
                continue;
            }

            if (places.ContainsKey(id))
            {
                places[id] = new Coordinate(east, north);
            }

            if (request.Content != MapContent.Roads && isWanted(node.Tags))
            {
                features.Add(new MapFeature(new Point(east, north), FieldsOf(node.Tags, fields)));
            }
        }

        features.AddRange(ways.Select(way => new MapFeature(LinesOf(way.Nodes, places), way.Fields)));
        if (features.Count == 0)
        {
            throw new InputException(
                request.Path,
                $"It has no {Describe(request)}. Give another extract{(request.Content == MapContent.Roads ? ", or other classes with --road-class" : "")}."
            );
        }

        var cut = ways.Count(way => way.Nodes.Any(node => places[node] is null));
        return new MapLayer(features, "EPSG:4326")
        {
            Notes =
            [
                Invariant(
                    $"of its {counts.Nodes:N0} nodes and {counts.Ways:N0} ways, took {features.Count:N0} {Describe(request)}; {cut:N0} are cut at its edge."
                ),
                "its data are © OpenStreetMap contributors, under the ODbL. Credit them wherever you show the case.",
            ],
        };
    }

    private static string Describe(MapRequest request) =>
        request.Content switch
        {
            MapContent.Roads => $"ways of the classes {string.Join(", ", ClassesOf(request))}, with their ramps",
            MapContent.RestAreas => "rest or service areas",
            _ => "places with a population",
        };

    private static IReadOnlyList<string> ClassesOf(MapRequest request) =>
        request.RoadClasses.Count > 0 ? request.RoadClasses : UsualClasses;

    private static (Predicate<TagsCollectionBase?> IsWanted, string[] Fields) Selection(MapRequest request)
    {
        var classes = ClassesOf(request)
            .SelectMany(name => new[] { name, name + "_link" })
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return request.Content switch
        {
            MapContent.Roads => (
                tags => classes.Contains(Tag(tags, "highway") ?? "") && Tag(tags, "area") != "yes",
                ["highway", "oneway", "junction"]
            ),
            MapContent.RestAreas => (tags => Tag(tags, "highway") is "services" or "rest_area", ["name"]),
            MapContent.Places => (IsTown, ["name", "population"]),
            _ => throw new InputException(
                request.Path,
                "An extract of OpenStreetMap can give --roads, --sites and --places. Export anything else from it as a table or GeoJSON."
            ),
        };

        // A population may be written in any way at all.
        static bool IsTown(TagsCollectionBase? tags) =>
            Tag(tags, "place") is "city" or "town" or "village"
            && int.TryParse(Tag(tags, "population"), NumberStyles.None, CultureInfo.InvariantCulture, out _);
    }

    private static string? Tag(TagsCollectionBase? tags, string key) =>
        tags is not null && tags.TryGetValue(key, out var value) ? value : null;

    private static KeyValuePair<string, object?>[] FieldsOf(TagsCollectionBase tags, string[] keys) =>
        Array.ConvertAll(keys, key => KeyValuePair.Create(key, (object?)Tag(tags, key)));

    private static (List<KeptWay>, Counts) ReadWays(
        string path,
        Predicate<TagsCollectionBase?> isWanted,
        string[] fields
    )
    {
        List<KeptWay> ways = [];
        var counts = new Counts();
        var points = 0L;
        foreach (var way in Elements(path, wantsWays: true).OfType<Way>())
        {
            counts.Ways++;
            if (way.Nodes is null || !isWanted(way.Tags))
            {
                continue;
            }

            points += way.Nodes.Length;
            ways.Add(new KeptWay(way.Nodes, FieldsOf(way.Tags, fields)));
            if (points > MostPoints || ways.Count > MapLayer.MostFeatures)
            {
                throw new InputException(
                    path,
                    Invariant(
                        $"The wanted ways are more than the limit of {MapLayer.MostFeatures:N0}, or have more than {MostPoints:N0} points. Give fewer classes with --road-class."
                    )
                );
            }
        }

        return (ways, counts);
    }

    /// <summary>A way that leaves the extract and comes back is several lines.</summary>
    private static MultiLineString LinesOf(long[] nodes, Dictionary<long, Coordinate?> places)
    {
        List<List<Coordinate>> runs =
        [
            [],
        ];
        foreach (var place in nodes.Select(node => places[node]))
        {
            if (place is null)
            {
                runs.Add([]);
            }
            else
            {
                runs[^1].Add(place);
            }
        }

        return new MultiLineString([.. runs.Where(run => run.Count > 1).Select(run => new LineString([.. run]))]);
    }

    private static IEnumerable<OsmGeo> Elements(string path, bool wantsWays)
    {
        using var file = File.OpenRead(path);
        var isXml = !path.EndsWith(".pbf", StringComparison.OrdinalIgnoreCase);
        using Stream stream = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? new GZipStream(file, CompressionMode.Decompress)
            : file;
        if (!isXml)
        {
            PbfBlocks.Check(file, path);
        }

        using OsmStreamSource source = isXml ? new XmlOsmStreamSource(stream) : new PBFOsmStreamSource(stream);
        while (source.MoveNext(ignoreNodes: wantsWays, ignoreWays: !wantsWays, ignoreRelations: true))
        {
            yield return source.Current();
        }
    }

    private sealed record KeptWay(long[] Nodes, KeyValuePair<string, object?>[] Fields);

    private sealed class Counts
    {
        public long Nodes { get; set; }

        public long Ways { get; set; }
    }
}
