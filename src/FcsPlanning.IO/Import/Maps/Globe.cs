using NetTopologySuite.Geometries;

namespace FcsPlanning.IO;

/// <summary>Distances between places in degrees, with X the longitude and Y the latitude.</summary>
internal static class Globe
{
    /// <summary>Of latitude; at the equator, of longitude too.</summary>
    public const double KmPerDegree = 111.2;

    // WGS 84.
    private const double EquatorKm = 6378.137;
    private const double Flattening = 1 / 298.257223563;

    // A centimetre, which is as fine as OpenStreetMap is.
    private const int Decimals = 7;

    public static bool Holds(double longitude, double latitude) =>
        Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90;

    public static Coordinate Rounded(Coordinate place) =>
        new(Math.Round(place.X, Decimals), Math.Round(place.Y, Decimals));

    public static Coordinate? PlaceOf(Node? node) =>
        node is { Longitude: { } east, Latitude: { } north } ? new Coordinate(east, north) : null;

    /// <summary>On the ellipsoid, by Andoyer's correction to the great circle. That is right to some 30 m in 1,000 km.</summary>
    public static double Km(Coordinate one, Coordinate other)
    {
        var middle = Math.Pow(double.SinPi((one.Y + other.Y) / 360), 2);
        var northward = Math.Pow(double.SinPi((one.Y - other.Y) / 360), 2);
        var eastward = Math.Pow(double.SinPi((one.X - other.X) / 360), 2);
        var near = northward * (1 - eastward) + (1 - middle) * eastward;
        var far = (1 - northward) * (1 - eastward) + middle * eastward;
        var half = Math.Atan2(Math.Sqrt(near), Math.Sqrt(far));
        if (near == 0 || far == 0)
        {
            return 2 * half * EquatorKm;
        }

        var bend = Math.Sqrt(near * far) / half;
        var correction =
            (3 * bend - 1) / (2 * far) * middle * (1 - northward)
            - (3 * bend + 1) / (2 * near) * (1 - middle) * northward;
        return 2 * half * EquatorKm * (1 + Flattening * correction);
    }

    public static double Km(Coordinate[] line) => line.Zip(line.Skip(1), Km).Sum();
}
