namespace FcsPlanning.Network;

/// <summary>Lengths are added as whole micrometres, so that a tie, or a stretch of exactly the range, is exact in any order.</summary>
internal static class Distance
{
    private const double UnitsPerKm = 1e9;

    public static long FromKm(double km) => (long)Math.Round(km * UnitsPerKm);

    public static double ToKm(long distance) => distance / UnitsPerKm;
}
