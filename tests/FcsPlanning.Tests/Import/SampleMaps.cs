using System.IO.Compression;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;
using OsmSharp.Streams;

namespace FcsPlanning.Tests;

/// <summary>
/// One synthetic network in every format. A trunk road of two lines runs along the equator from 0° to 2°. A one-way motorway leaves it
/// northward at 0.5°, and a bridge crosses it at 1.5°. A footpath is there to be left out.
/// </summary>
internal static class SampleMaps
{
    // Published for WGS 84: a degree along the equator, and the first degree of a meridian.
    public const double EastKm = 111.3195;
    public const double NorthKm = 110.5744;

    private static readonly (string Class, string OneWay, (double X, double Y)[] Points)[] Ways =
    [
        ("trunk", "no", [(0, 0), (0.5, 0), (1, 0)]),
        ("trunk", "no", [(2, 0), (1, 0)]),
        ("motorway", "-1", [(0.5, 1), (0.5, 0)]),
        ("trunk", "no", [(1.5, -0.5), (1.5, 0.5)]),
        ("footway", "no", [(0, 0), (0, 1)]),
    ];

    private static readonly List<(double X, double Y)> Points = [.. Ways.SelectMany(way => way.Points).Distinct()];

    public static void Write(string path)
    {
        switch (Path.GetFileName(path))
        {
            case "roads.geojson":
                File.WriteAllText(path, GeoJson());
                break;
            case "roads.csv":
                File.WriteAllLines(
                    path,
                    [
                        "class,oneway,WKT",
                        .. Ways.Select(way => $"{way.Class},{way.OneWay},\"{LineOf(way.Points, point => point)}\""),
                    ]
                );
                break;
            case "roads.shp":
                WriteShapefile(path);
                break;
            case "roads.gpkg":
                WriteGeoPackage(path);
                break;
            default:
                WriteOsm(path);
                break;
        }
    }

    public static string GeoJson()
    {
        var features = Ways.Select(way =>
            $$$"""{"type": "Feature", "properties": {"highway": "{{{way.Class}}}", "oneway": "{{{way.OneWay}}}"}, "geometry": {"type": "LineString", "coordinates": [{{{string.Join(", ", way.Points.Select(point => Invariant($"[{point.X}, {point.Y}]")))}}}]}}"""
        );
        return $$"""{"type": "FeatureCollection", "features": [{{string.Join(",\n", features)}}]}""";
    }

    private static LineString LineOf((double X, double Y)[] points, Func<Coordinate, Coordinate> project) =>
        new([.. points.Select(point => project(new Coordinate(point.X, point.Y)))]);

    private static Coordinate WebMercator(Coordinate place) =>
        new(
            6_378_137 * double.DegreesToRadians(place.X),
            6_378_137 * Math.Asinh(Math.Tan(double.DegreesToRadians(place.Y)))
        );

    private static void WriteShapefile(string path)
    {
        var features = Ways.Select(way => new Feature(
            LineOf(way.Points, WebMercator),
            new AttributesTable { { "fclass", way.Class }, { "oneway", way.OneWay == "-1" ? "T" : "B" } }
        ));
        Shapefile.WriteAllFeatures(
            features,
            path,
            """PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",PROJECTION["Mercator_Auxiliary_Sphere"]]"""
        );
    }

    private static void WriteGeoPackage(string path)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        connection.Open();
        var rows = Ways.Select(way =>
            $"('{way.Class}', '{way.OneWay}', x'{Convert.ToHexString(new GeoPackageGeoWriter().Write(LineOf(way.Points, WebMercator)))}')"
        );
        using var command = new SqliteCommand(
            $"""
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', 3857, 'undefined');
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
            INSERT INTO gpkg_geometry_columns VALUES ('main roads', 'geom', 'LINESTRING', 7), ('towns', 'geom', 'POINT', 7);
            CREATE TABLE towns (geom);
            CREATE TABLE "main roads" (class, oneway, geom);
            INSERT INTO "main roads" VALUES {string.Join(", ", rows)};
            """,
            connection
        );
        command.ExecuteNonQuery();
    }

    private static void WriteOsm(string path)
    {
        var nodes = Points.Select(
            (point, k) =>
                Invariant(
                    $"<node id=\"{k + 1}\" version=\"1\" changeset=\"1\" uid=\"1\" user=\"u\" timestamp=\"2020-01-01T00:00:00Z\" lon=\"{point.X}\" lat=\"{point.Y}\"/>"
                )
        );
        var ways = Ways.Select(
            (way, k) =>
                $"<way id=\"{k + 1}\" version=\"1\" changeset=\"1\" uid=\"1\" user=\"u\" timestamp=\"2020-01-01T00:00:00Z\">{string.Concat(way.Points.Select(point => $"<nd ref=\"{Points.IndexOf(point) + 1}\"/>"))}<tag k=\"highway\" v=\"{way.Class}\"/><tag k=\"oneway\" v=\"{way.OneWay}\"/></way>"
        );
        const string RestArea =
            """<node id="99" version="1" changeset="1" uid="1" user="u" timestamp="2020-01-01T00:00:00Z" lon="1.2" lat="0.01"><tag k="highway" v="rest_area"/><tag k="name" v="Rest"/></node>""";
        using var xml = new MemoryStream(
            System.Text.Encoding.UTF8.GetBytes(
                string.Join('\n', ["<osm version=\"0.6\">", .. nodes, RestArea, .. ways, "</osm>"])
            )
        );
        using var file = File.Create(path);
        if (path.EndsWith(".pbf", StringComparison.Ordinal))
        {
            var target = new PBFOsmStreamTarget(file);
            target.RegisterSource(new XmlOsmStreamSource(xml));
            target.Pull();
            return;
        }

        using Stream stream = path.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(file, CompressionLevel.Fastest)
            : file;
        xml.CopyTo(stream);
    }
}
