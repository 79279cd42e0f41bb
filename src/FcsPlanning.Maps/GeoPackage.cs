using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;

namespace FcsPlanning.Maps;

/// <summary>Reads one layer of a GeoPackage.</summary>
internal static class GeoPackage
{
    // Only tables: a view is a query, which could run for ever.
    private const string Layers = """
        SELECT g.table_name, g.column_name, g.geometry_type_name, s.organization, s.organization_coordsys_id, s.definition
        FROM gpkg_geometry_columns g
        JOIN sqlite_master m ON m.name = g.table_name AND m.type = 'table'
        LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
        """;

    public static MapLayer Read(MapRequest request)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(request.Path),
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        using var connection = new SqliteConnection(settings.ToString());
        connection.Open();

        var layer = Choose([.. Query(connection, Layers).Select(LayerOf)], request);
        var table = $"\"{layer.Name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        if (
            Query(connection, $"SELECT COUNT(*) FROM {table}").Select(row => row.GetInt64(0)).Single()
            > MapLayer.MostFeatures
        )
        {
            throw MapLayer.TooLarge(request.Path);
        }

        return new MapLayer(
            [.. Query(connection, $"SELECT * FROM {table}").Select(row => FeatureOf(row, layer.Column))],
            layer.Crs
        );
    }

    private static IEnumerable<SqliteDataReader> Query(SqliteConnection connection, string text)
    {
        using var command = new SqliteCommand(text, connection);
        using var row = command.ExecuteReader();
        while (row.Read())
        {
            yield return row;
        }
    }

    /// <summary>Our own table of codes goes first, since it has each datum's shift.</summary>
    private static Layer LayerOf(SqliteDataReader row)
    {
        var code =
            row[3] is string authority && authority.Equals("EPSG", StringComparison.OrdinalIgnoreCase)
                ? row.GetInt32(4)
                : 0;
        var definition = row[5] is string text && text.Contains('[') ? text : null;
        var crs =
            code > 0 && (definition is null || EpsgCodes.TextOf(code) is not null)
                ? Invariant($"EPSG:{code}")
                : definition;
        return new Layer(row.GetString(0), row.GetString(1), row.GetString(2), crs);
    }

    private static Layer Choose(List<Layer> layers, MapRequest request)
    {
        var fitting = request.Layer is { } name
            ? layers.FindAll(layer => layer.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            : layers.FindAll(layer => layers.Count == 1 || layer.HoldsLines == (request.Content == MapContent.Roads));
        return fitting is [var only]
            ? only
            : throw new InputException(
                request.Path,
                $"It has no one layer that fits. Name it after the file, as in {Path.GetFileName(request.Path)}#LAYER; it has: {string.Join(", ", layers.Select(layer => layer.Name))}."
            );
    }

    private static MapFeature FeatureOf(SqliteDataReader row, string shapeColumn)
    {
        var shape = row.GetOrdinal(shapeColumn);
        var fields = Enumerable.Range(0, row.FieldCount).Where(k => row[k] is not byte[] && k != shape);
        return new MapFeature(
            row[shape] is byte[] bytes ? new GeoPackageGeoReader().Read(bytes) : null,
            [.. fields.Select(k => KeyValuePair.Create(row.GetName(k), row.IsDBNull(k) ? null : row[k]))]
        );
    }

    private sealed record Layer(string Name, string Column, string GeometryType, string? Crs)
    {
        public bool HoldsLines => GeometryType.Contains("LINE", StringComparison.OrdinalIgnoreCase);
    }
}
