namespace FcsPlanning.Cli;

/// <summary>How numbers are printed. A dash stands for one that is not known.</summary>
internal static class Figures
{
    public static string Money(double? amount) =>
        amount is not { } value ? "-" : Math.Abs(value) is >= 1e4 or < 5e-5 ? Whole(value) : Invariant($"{value:#,0.####}");

    public static string Whole(double value) => Invariant($"{Math.Round(value) + 0.0:N0}");

    public static string Gap(double? share) => share is { } value ? Invariant($"{100 * value:0.0000}%") : "-";

    public static string Percent(double? share) => share is { } value ? Invariant($"{Math.Round(100 * value, 2) + 0.0:0.00}%") : "-";
}
