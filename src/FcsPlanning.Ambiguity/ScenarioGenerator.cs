using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace FcsPlanning.Ambiguity;

/// <summary>Makes scenarios for a case that lists none.</summary>
public static class ScenarioGenerator
{
    private const double DistrictCorrelation = 0.7;

    // The width of the factors' lognormal is found by bisection, from a range wide enough to put all weight on one scenario.
    private const double WidestLognormal = 1e3;
    private const int Bisections = 80;

    // Stations push the set towards full reach, so it gets two scenarios in four.
    private static readonly double[] Reaches = [0, 1, 0.5, 1];

    /// <summary>
    /// Equally likely scenarios, the same for the same seed. Each district's factors are positive, with a mean of exactly 1
    /// and a standard deviation of exactly <see cref="Adoption.RelativeStdDev"/>.
    /// </summary>
    public static IReadOnlyList<Scenario> Generate(Adoption adoption)
    {
        ArgumentNullException.ThrowIfNull(adoption);
        var count = adoption.ScenarioCount;
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(count, 1 + Math.Pow(adoption.RelativeStdDev, 2));
        var random = new MersenneTwister(adoption.Seed, threadSafe: false);
        // Evenly spaced quantiles give each reach both low and high factors, which keeps the moment windows attainable.
        double[] common = [.. Enumerable.Range(0, count).Select(s => Normal.InvCDF(0, 1, (s + 0.5) / count))];
        var factors = adoption
            .Districts.Keys.Order(StringComparer.Ordinal)
            .ToDictionary(
                district => district,
                _ =>
                    Spread(
                        Array.ConvertAll(common, level =>
                            Math.Sqrt(DistrictCorrelation) * level
                            + Math.Sqrt(1 - DistrictCorrelation) * Normal.Sample(random, 0, 1)
                        ),
                        adoption.RelativeStdDev
                    )
            );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(s => new Scenario(1.0 / count, Reaches[s % Reaches.Length])
                {
                    Factors = factors.ToDictionary(district => district.Key, district => district.Value[s]),
                }),
        ];
    }

    private static double[] Spread(double[] scores, double deviation)
    {
        var low = 0.0;
        var high = WidestLognormal;
        var top = scores.Max();
        for (var i = 0; i < Bisections; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Lognormal(middle).PopulationStandardDeviation() < deviation ? (middle, high) : (low, middle);
        }

        return Lognormal(low);

        double[] Lognormal(double width)
        {
            var raw = Array.ConvertAll(scores, score => Math.Exp(width * (score - top)));
            var mean = raw.Average();
            return Array.ConvertAll(raw, value => value / mean);
        }
    }
}
