using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Reads the map formats that need heavy libraries, and converts coordinates. The package FcsPlanning.Maps has an implementation.</summary>
public interface IMapFormats
{
    /// <summary>Reads a Shapefile, a GeoPackage or an extract of OpenStreetMap.</summary>
    /// <exception cref="InputException">The file is faulty, or too large.</exception>
    MapLayer Read(MapRequest request);

    /// <summary>From a coordinate system to longitude and latitude.</summary>
    /// <param name="crs">A code such as <c>EPSG:2154</c>, or well-known text.</param>
    /// <param name="item">The file that it is for, for messages.</param>
    /// <exception cref="InputException">The system is not known.</exception>
    Func<Coordinate, Coordinate> ToDegrees(string crs, string item);
}

/// <summary>What to take from a map that holds everything, as OpenStreetMap does.</summary>
public enum MapContent
{
    /// <summary>Roads.</summary>
    Roads,

    /// <summary>Rest and service areas.</summary>
    RestAreas,

    /// <summary>Towns and cities, with their populations.</summary>
    Places,

    /// <summary>Something else, which only a layer of its own can give.</summary>
    Other,
}

/// <summary>A map to read.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Content">What is wanted of it.</param>
public sealed record MapRequest(string Path, MapContent Content)
{
    /// <summary>The layer; null for the only one.</summary>
    public string? Layer { get; init; }

    /// <summary>The classes of road that are wanted, so that a reader may pass over the others.</summary>
    public IReadOnlyList<string> RoadClasses { get; init; } = [];

    /// <summary>The encoding of its text, where it states none.</summary>
    public string? Encoding { get; init; }
}

/// <summary>The features of a map.</summary>
/// <param name="Features">The features.</param>
/// <param name="Crs">Their coordinate system, as <see cref="IMapFormats.ToDegrees"/> takes it; null if the file does not say.</param>
public sealed record MapLayer(IReadOnlyList<MapFeature> Features, string? Crs)
{
    /// <summary>The most features of a layer. Readers refuse more as soon as they can tell.</summary>
    public const int MostFeatures = 2_000_000;

    /// <summary>What was assumed or left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The fault of a file with more than <see cref="MostFeatures"/>.</summary>
    public static InputException TooLarge(string path) =>
        new(
            path,
            Invariant(
                $"It has more than the limit of {MostFeatures:N0} features. Keep the main roads, or the region that is planned."
            )
        );
}

/// <summary>One feature of a map.</summary>
/// <param name="Geometry">Its shape; null if it has none.</param>
/// <param name="Fields">Its attributes: text, numbers or null.</param>
public sealed record MapFeature(Geometry? Geometry, IReadOnlyList<KeyValuePair<string, object?>> Fields);
