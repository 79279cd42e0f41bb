using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Outlines to draw behind a plan, such as countries, regions or rivers.</summary>
/// <param name="Shapes">In degrees, each with its name if it has one.</param>
public sealed record Backdrop(IReadOnlyList<(string? Name, Geometry Shape)> Shapes)
{
    private static readonly string[] NameFields = ["name", "admin", "nuts_name", "gen"];

    /// <summary>Reads the polygons and lines of a GeoJSON file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to convert its coordinates, if they are not degrees.</param>
    /// <exception cref="InputException">The file is faulty, or has neither.</exception>
    public static Backdrop Read(string path, TableOptions? options = null)
    {
        options ??= new TableOptions();
        var layer = GeoJson.Read(TextFile.Read(path, options.Encoding), path);
        var convert = layer.Crs is { } crs ? MapSheet.Converter(crs, path, options) : null;
        List<(string?, Geometry)> shapes = [];
        foreach (var (k, feature) in layer.Features.Index())
        {
            if (feature.Geometry is { IsEmpty: false, Dimension: > Dimension.Point } shape)
            {
                shapes.Add(
                    (
                        NameOf(feature),
                        MapSheet.InDegrees(shape, convert ?? OntoTheGlobe, Invariant($"{path}, feature {k + 1}"))
                    )
                );
            }
        }

        return shapes.Count > 0
            ? new Backdrop(shapes)
            : throw new InputException(
                path,
                "It has no polygon and no line. Give the outlines of countries or regions."
            );
    }

    /// <summary>Maps of the world pass the date line and the poles by a rounding error.</summary>
    private static Coordinate OntoTheGlobe(Coordinate place) => Globe.Rounded(place);

    private static string? NameOf(MapFeature feature) =>
        NameFields
            .SelectMany(name =>
                feature.Fields.Where(field => field.Key.Equals(name, StringComparison.OrdinalIgnoreCase))
            )
            .Select(field => (field.Value as Cell?)?.Text)
            .FirstOrDefault(text => !string.IsNullOrEmpty(text));
}
