using System.Globalization;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Makes a sheet of a map, with its fields as columns and its shapes in degrees, so that it is read like any table.</summary>
internal static partial class MapSheet
{
    private const int MostFields = 1000;

    private static readonly string[] GeoJsonEndings = [".geojson", ".json"];
    private static readonly string[] OtherEndings = [".shp", ".gpkg", ".pbf", ".osm", ".osm.gz", ".osm.xml"];

    // WGS 84, ETRS89 and NAD83, which lie within two metres of each other.
    private static readonly string[] DegreeCodes = ["4326", "4979", "4258", "4269"];

    /// <summary>Null if the file's name is not that of a map.</summary>
    public static Sheet? TryRead(string path, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (EndsInOneOf(GeoJsonEndings))
        {
            return Of(GeoJson.Read(TextFile.Read(path, options.Encoding), path), path, options);
        }

        if (!EndsInOneOf(OtherEndings))
        {
            return null;
        }

        var request = new MapRequest(path, options.MapContent)
        {
            Layer = options.Sheet,
            RoadClasses = options.RoadClasses,
            Encoding = options.Encoding,
        };
        return Of(FormatsOf(options, path, "Its format").Read(request), path, options);

        bool EndsInOneOf(string[] endings) =>
            endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>From a coordinate system, or the one in a <c>.prj</c> file, to degrees.</summary>
    public static Func<Coordinate, Coordinate> Converter(string crs, string item, TableOptions options)
    {
        crs = crs.EndsWith(".prj", StringComparison.OrdinalIgnoreCase) ? TextFile.Read(crs) : crs.Trim();
        var code = Code().Match(crs);
        if (crs.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) || DegreeCodes.Contains(code.Groups[1].Value))
        {
            return place => place;
        }

        var name = code.Success ? $"EPSG:{code.Groups[1].Value}" : crs;
        return FormatsOf(options, item, $"Its coordinate system, {TextFile.Excerpt(name)},").ToDegrees(name, item);
    }

    /// <summary>A copy in degrees.</summary>
    /// <exception cref="InputException">It does not lie on the globe.</exception>
    public static Geometry InDegrees(Geometry shape, Func<Coordinate, Coordinate>? convert, string item)
    {
        var moved = shape.Copy();
        moved.Apply(new Mover(place => Checked(convert?.Invoke(place) ?? place)));
        return moved;

        Coordinate Checked(Coordinate place) =>
            Globe.Holds(place.X, place.Y)
                ? Globe.Rounded(place)
                : throw new InputException(
                    item,
                    Invariant(
                        $"({place.X:G8}, {place.Y:G8}) is no longitude and latitude. If the coordinates are projected, name their system, as with --crs EPSG:25832."
                    )
                );
    }

    private static IMapFormats FormatsOf(TableOptions options, string item, string what) =>
        options.Maps
        ?? throw new InputException(
            item,
            $"{what} needs the package FcsPlanning.Maps. Reference it, and set TableOptions.Maps to a new MapFormats."
        );

    private static Sheet Of(MapLayer layer, string path, TableOptions options)
    {
        List<string> names =
        [
            .. layer
                .Features.SelectMany(feature => feature.Fields)
                .Select(field => field.Key)
                .Distinct()
                .Take(MostFields),
        ];
        var placeOf = names.Index().ToDictionary(name => name.Item, name => name.Index);

        // A file that names no system is in degrees by its format's rule, unless the user knows better.
        var crs = layer.Crs ?? (AreDegrees(layer) ? null : options.Crs);
        var convert = crs is null ? null : Converter(crs, path, options);
        var header = new SheetRow(0, [.. names.Select(Cell.Of)]) { Shape = Point.Empty };
        var sheet = Sheet.Gather(path, layer.Features.Select(RowOf).Prepend(header));
        return sheet with { IsMap = true, Notes = [.. layer.Notes.Select(note => $"{path}: {note}")] };

        SheetRow RowOf(MapFeature feature, int index)
        {
            var cells = new Cell[names.Count];
            Array.Fill(cells, Cell.Of(""));
            foreach (var (name, value) in feature.Fields.Where(field => placeOf.ContainsKey(field.Key)))
            {
                cells[placeOf[name]] = CellOf(value);
            }

            var shape = InDegrees(feature.Geometry ?? Point.Empty, convert, Invariant($"{path}, feature {index + 1}"));
            return new SheetRow(index + 1, cells) { Shape = shape };
        }
    }

    private static bool AreDegrees(MapLayer layer) =>
        layer.Features.All(feature => feature.Geometry?.Coordinate is not { } place || Globe.Holds(place.X, place.Y));

    private static Cell CellOf(object? value) =>
        value switch
        {
            Cell cell => cell,
            double or float or decimal or int or long or short => new Cell(Invariant($"{value}"), IsNumber: true),
            _ => Cell.Of(Convert.ToString(value, CultureInfo.InvariantCulture)),
        };

    [GeneratedRegex(
        @"^(?:[^\[]*EPSG[:/0-9.]*?[:/])?([0-9]{4,6})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Code();

    private sealed class Mover(Func<Coordinate, Coordinate> move) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var place = move(new Coordinate(seq.GetX(i), seq.GetY(i)));
            seq.SetX(i, place.X);
            seq.SetY(i, place.Y);
        }
    }
}
