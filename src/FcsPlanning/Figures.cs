namespace FcsPlanning;

/// <summary>How numbers are shown to people. A dash stands for one that is not known.</summary>
internal static class Figures
{
    public static string Money(double? amount) =>
        amount is not { } value ? "-"
        : Math.Abs(value) is >= 1e4 or < 5e-5 ? Whole(value)
        : Invariant($"{value:#,0.####}");

    public static string Whole(double value) => Invariant($"{Math.Round(value) + 0.0:N0}");

    public static string Short(double value) => Invariant($"{Math.Round(value, 4) + 0.0:#,0.####}");

    public static string Gap(double? share) => share is { } value ? Invariant($"{100 * value:0.0000}%") : "-";

    public static string Percent(double? share) =>
        share is { } value ? Invariant($"{Math.Round(100 * value, 2) + 0.0:#,0.00}%") : "-";

    /// <summary>Rounded down, so that 100% means all.</summary>
    public static string Coverage(double share) => Invariant($"{Math.Floor(1e4 * share + 1e-6) / 100:0.00}%");

    public static string Clock(double hour) =>
        Invariant($"{(int)Math.Round(60 * hour) / 60:00}:{(int)Math.Round(60 * hour) % 60:00}");

    public static string NameOf(string variant) =>
        variant switch
        {
            "d3r" => "D³R",
            "dr" or "sdd" => variant.ToUpperInvariant(),
            _ => $"a {variant} variant",
        };
}
