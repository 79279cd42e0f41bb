namespace FcsPlanning.IO;

/// <summary>A feeder as it was read.</summary>
/// <param name="Grid">The feeder.</param>
/// <param name="Notes">What was assumed or left out.</param>
/// <param name="Places">Where its buses are, as far as the file says.</param>
internal sealed record GridReading(PowerGrid Grid, IReadOnlyList<string> Notes, IReadOnlyList<Node> Places);

/// <summary>A rating is a circle in P and Q. The model's box must fit inside it.</summary>
internal static class Ratings
{
    public const double PowerFactor = 0.9;

    public static Line Rated(this Line line, double? kva) =>
        kva is not { } rating
            ? line
            : line with
            {
                MaxKw = Math.Round(rating * PowerFactor, 3),
                MaxKvar = Math.Round(rating * Math.Sqrt(1 - PowerFactor * PowerFactor), 3),
            };

    public static double KvaOf(double kv, double ka) => 1000 * Math.Sqrt(3) * kv * ka;
}
