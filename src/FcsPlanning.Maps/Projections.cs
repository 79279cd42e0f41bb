using System.Globalization;
using NetTopologySuite.Geometries;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace FcsPlanning.Maps;

/// <summary>Converts coordinates to WGS 84. A datum whose shift is not stated is taken for WGS 84, from which old ones lie up to some 200 m.</summary>
internal static class Projections
{
    private const string CodePrefix = "EPSG:";

    // Well-known text nests four levels, with some forty brackets in all.
    private const int MostBrackets = 200;

    public static Func<Coordinate, Coordinate> ToDegrees(string crs, string item)
    {
        var isCode = crs.StartsWith(CodePrefix, StringComparison.Ordinal);
        var text = isCode ? EpsgCodes.TextOf(int.Parse(crs[CodePrefix.Length..], CultureInfo.InvariantCulture)) : crs;
        var name = isCode ? crs : crs.Split('"').ElementAtOrDefault(1) ?? crs[..Math.Min(crs.Length, 40)];
        var refusal = new InputException(
            item,
            $"Its coordinate system, {name}, is not one that can be converted. Save the data in EPSG:4326, or give the system as a .prj file with --crs."
        );

        var transform = text is null || text.Count('[') > MostBrackets ? null : TryCreate(text);
        return transform is null ? throw refusal : Convert;

        Coordinate Convert(Coordinate place)
        {
            try
            {
                var (longitude, latitude) = transform.Transform(place.X, place.Y);
                return new Coordinate(longitude, latitude);
            }
            catch (Exception error)
                when (error is ArgumentException or ArithmeticException or InvalidOperationException)
            {
                throw new InputException(
                    item,
                    Invariant(
                        $"({place.X:G8}, {place.Y:G8}) lies outside its coordinate system, {name}. Check the system and the coordinates."
                    )
                );
            }
        }
    }

    private static MathTransform? TryCreate(string text)
    {
        try
        {
            // Esri's name for the web maps' projection, which is on a sphere though its datum is not.
            var isWebMercator =
                text.Contains("Mercator_Auxiliary_Sphere", StringComparison.Ordinal)
                || text.Contains("Pseudo-Mercator", StringComparison.Ordinal);
            var source = isWebMercator
                ? ProjectedCoordinateSystem.WebMercator
                : new CoordinateSystemFactory().CreateFromWkt(InOgcNames(text));
            return new CoordinateTransformationFactory()
                .CreateFromCoordinateSystems(source, GeographicCoordinateSystem.WGS84)
                .MathTransform;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>A Shapefile's <c>.prj</c> has Esri's names for some projections.</summary>
    private static string InOgcNames(string text) =>
        text.Replace("\"Gauss_Kruger\"", "\"Transverse_Mercator\"", StringComparison.Ordinal)
            .Replace("\"Double_Stereographic\"", "\"Oblique_Stereographic\"", StringComparison.Ordinal);
}
