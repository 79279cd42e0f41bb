namespace FcsPlanning.Reporting;

/// <summary>How numbers are shown to people, the same under any culture. A dash stands for one that is not known.</summary>
public static class Figures
{
    // Keeps a share that is a rounding error below a step from being rounded down past it.
    private const double Rounding = 1e-6;

    /// <summary>Whole, unless the amount is so small that its decimals matter.</summary>
    public static string Money(double? amount) =>
        amount switch
        {
            null => "-",
            >= 1e4 or <= -1e4 => Whole(amount.Value),
            _ => Short(amount.Value),
        };

    /// <summary>Rounded, with thousands marked.</summary>
    public static string Whole(double value) => Invariant($"{Math.Round(value) + 0.0:N0}");

    /// <summary>A relative gap, in percent with four decimals.</summary>
    public static string Gap(double? share) => share is { } value ? Invariant($"{100 * value:0.0000}%") : "-";

    internal static string Short(double value) => Invariant($"{Math.Round(value, 4) + 0.0:#,0.####}");

    internal static string Percent(double? share) =>
        share is { } value ? Invariant($"{Math.Round(100 * value, 2) + 0.0:#,0.00}%") : "-";

    /// <summary>Rounded down, so that 100% means all.</summary>
    internal static string Coverage(double share) => Invariant($"{Math.Floor(1e4 * share + Rounding) / 100:0.00}%");

    /// <summary>The same with a further decimal, since few vehicles go unserved.</summary>
    internal static string Served(double share) => Invariant($"{Math.Floor(1e5 * share + Rounding) / 1e3:0.000}%");

    internal static string Clock(double hour)
    {
        var (hours, minutes) = Math.DivRem((int)Math.Round(60 * hour), 60);
        return Invariant($"{hours:00}:{minutes:00}");
    }

    internal static string NameOf(string variant) =>
        variant switch
        {
            "d3r" => "D³R",
            "dr" or "sdd" => variant.ToUpperInvariant(),
            _ => $"a {variant} variant",
        };
}
