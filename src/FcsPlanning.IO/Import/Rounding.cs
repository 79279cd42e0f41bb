using System.Globalization;

namespace FcsPlanning.IO;

/// <summary>Keeps the noise of conversions out of case files.</summary>
internal static class Rounding
{
    /// <summary>All that a few multiplications leave exact.</summary>
    public const int SureDigits = 13;

    /// <summary>To so many significant digits. Adding zero turns −0 into 0.</summary>
    public static double ToDigits(double value, int digits = SureDigits) =>
        double.Parse(
            value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        ) + 0.0;
}
