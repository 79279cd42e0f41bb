using NetTopologySuite.Geometries;

namespace FcsPlanning.Maps;

/// <summary>Reads Shapefiles, GeoPackages and OpenStreetMap, and converts projected coordinates. Give one to <see cref="TableOptions.Maps"/>.</summary>
public sealed class MapFormats : IMapFormats
{
    // A layer is held in memory whole. An extract streams, and that of the largest countries is about half of its limit.
    private const long MostLayerBytes = 2L << 30;
    private const long MostExtractBytes = 24L << 30;

    /// <inheritdoc/>
    public MapLayer Read(MapRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        (string Name, long MostBytes, Func<MapRequest, MapLayer> Read) format = Path.GetExtension(request.Path)
            .ToUpperInvariant() switch
        {
            ".SHP" => ("a Shapefile", MostLayerBytes, Shapefiles.Read),
            ".GPKG" => ("a GeoPackage", MostLayerBytes, GeoPackage.Read),
            _ => ("an extract of OpenStreetMap", MostExtractBytes, OpenStreetMap.Read),
        };

        var file = new FileInfo(request.Path);
        if (!file.Exists)
        {
            throw new InputException(request.Path, "There is no such file. Check the name and the folder.");
        }

        if (file.Length > format.MostBytes)
        {
            throw new InputException(
                request.Path,
                $"It is larger than the limit of {format.MostBytes >> 30} GB. Cut out the region or the roads that are planned."
            );
        }

        try
        {
            return format.Read(request);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The libraries throw whatever a damaged file leads them to, even a lack of memory for a length that is garbage.
            throw new InputException(
                request.Path,
                $"It cannot be read as {format.Name}: {error.Message.Split('\n')[0].TrimEnd('.', '\r')}. Download or export it again."
            );
        }
    }

    /// <inheritdoc/>
    public Func<Coordinate, Coordinate> ToDegrees(string crs, string item)
    {
        ArgumentNullException.ThrowIfNull(crs);
        return Projections.ToDegrees(crs, item);
    }
}
