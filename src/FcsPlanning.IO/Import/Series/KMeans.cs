using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static MathNet.Numerics.Distance;

namespace FcsPlanning.IO;

/// <summary>Lloyd's k-means from k-means++ starts: the best of a few seeded runs.</summary>
internal static class KMeans
{
    private const int Starts = 8;
    private const int MostSweeps = 100;

    /// <summary>Each point's cluster. There are fewer clusters than asked for if there are fewer distinct points.</summary>
    public static int[] Cluster(double[][] points, int count, int seed)
    {
        var random = new MersenneTwister(seed, threadSafe: false);
        return Enumerable
            .Range(0, Starts)
            .Select(_ => Settle(points, Spread(points, count, random)))
            .MinBy(run => run.Error)
            .Clusters;
    }

    private static List<double[]> Spread(double[][] points, int count, Random random)
    {
        List<double[]> centres = [points[random.Next(points.Length)]];
        var distances = Array.ConvertAll(points, point => SSD(point, centres[0]));
        while (centres.Count < count && distances.Sum() > 0)
        {
            centres.Add(points[Categorical.Sample(random, distances)]);
            distances = [.. points.Zip(distances, (point, before) => Math.Min(before, SSD(point, centres[^1])))];
        }

        return centres;
    }

    private static (int[] Clusters, double Error) Settle(double[][] points, List<double[]> centres)
    {
        int[] clusters = [];
        for (var sweep = 0; ; sweep++)
        {
            var nearest = Array.ConvertAll(points, point =>
                centres.Select((centre, k) => (Error: SSD(point, centre), Cluster: k)).Min()
            );
            if (sweep == MostSweeps || nearest.Select(one => one.Cluster).SequenceEqual(clusters))
            {
                return (clusters, nearest.Sum(one => one.Error));
            }

            clusters = Array.ConvertAll(nearest, one => one.Cluster);
            foreach (var members in points.Zip(clusters).GroupBy(point => point.Second, point => point.First))
            {
                centres[members.Key] =
                [
                    .. Enumerable.Range(0, points[0].Length).Select(j => members.Average(point => point[j])),
                ];
            }
        }
    }
}
