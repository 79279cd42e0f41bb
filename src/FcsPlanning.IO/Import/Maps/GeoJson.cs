using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace FcsPlanning.IO;

/// <summary>Reads GeoJSON, with the <c>crs</c> of its first edition too.</summary>
internal static class GeoJson
{
    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory() } };

    public static MapLayer Read(string text, string path)
    {
        using var document = Parse(text, path);
        var root = document.RootElement;
        var isFeature = CellOf(root.Child("type")).Text == "Feature";
        if (!isFeature && root.Child("features").ValueKind != JsonValueKind.Array)
        {
            throw new InputException(
                path,
                "It is JSON, but has no list of features. Give a GeoJSON FeatureCollection, or a table."
            );
        }

        if (!isFeature && root.Child("features").GetArrayLength() > MapLayer.MostFeatures)
        {
            throw MapLayer.TooLarge(path);
        }

        var features = isFeature ? [root] : root.Child("features").Items();
        var crs = CellOf(root.Child("crs").Child("properties").Child("name"));
        return new MapLayer(
            [.. features.Select((feature, k) => FeatureOf(feature, Invariant($"{path}, feature {k + 1}")))],
            crs.IsEmpty ? null : crs.Text
        );
    }

    /// <summary>Any JSON object. Python's NaN and Infinity are no JSON, and stay a fault.</summary>
    public static JsonDocument Parse(string text, string name) => JsonFormat.ParseAny(text, name);

    /// <summary>A field; undefined if there is none, or the element is no object.</summary>
    public static JsonElement Child(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var child) ? child : default;

    /// <summary>A list's items; none if the element is no list.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    public static Cell CellOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => Cell.Of(""),
            JsonValueKind.Number => new Cell(value.GetRawText(), IsNumber: true),
            JsonValueKind.String => Cell.Of(JsonShape.Unescaped(value.GetString)),
            _ => Cell.Of(value.GetRawText()),
        };

    private static MapFeature FeatureOf(JsonElement feature, string item)
    {
        var properties = feature.Child("properties");
        var fields = properties.ValueKind == JsonValueKind.Object ? properties.EnumerateObject().ToList() : [];
        return new MapFeature(
            GeometryOf(feature.Child("geometry"), item),
            fields.ConvertAll(field =>
                KeyValuePair.Create(JsonShape.Unescaped(() => field.Name) ?? "", (object?)CellOf(field.Value))
            )
        );
    }

    private static Geometry? GeometryOf(JsonElement geometry, string item)
    {
        try
        {
            return geometry.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
                ? null
                : geometry.Deserialize<Geometry>(Options);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException(
                item,
                $"Its geometry cannot be read: {TextFile.Excerpt(geometry.GetRawText())}. Repair it in a GIS, or remove the feature."
            );
        }
    }
}
