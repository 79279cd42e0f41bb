namespace FcsPlanning.Tests;

public sealed class JourneyProperties
{
    private const double Range = 100;

    [Fact]
    public void Cover_sets_agree_with_a_battery_that_starts_part_full_and_must_arrive_charged()
    {
        var random = new Random(2);
        var drivable = 0;
        for (var trial = 0; trial < 4000; trial++)
        {
            var (journey, km, range) = RandomJourney(random, isOneWay: trial % 2 == 0);
            var sites = journey.Nodes.Distinct().Where(_ => random.Next(6) > 0).ToHashSet();
            var open = sites.Where(_ => random.Next(5) > 0).ToHashSet();

            var index = new SiteIndex(sites);
            var isCovered = journey.CoverSets(index).All(set => set.Any(site => open.Contains(index.Nodes[site])));

            Assert.Equal(Drive(journey, km, range, open.Contains), isCovered);
            Assert.Equal(Drive(journey, km, range, sites.Contains), journey.WorstGap(sites) is null);
            drivable += isCovered ? 1 : 0;
        }

        Assert.InRange(drivable, 800, 3200);
    }

    [Fact]
    public void The_cheapest_stops_are_those_of_the_cheapest_subset_that_a_battery_survives()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 600; trial++)
        {
            var (journey, km, range) = RandomJourney(random, isOneWay: trial % 2 == 0);
            var runs = CoverRuns.Of(
                journey.CoverSets(new SiteIndex(journey.Nodes)),
                [.. journey.Nodes.Select(Number).Distinct()]
            );
            double[] prices =
            [
                .. runs.Sites.Select(_ => random.Next(6) == 0 ? double.PositiveInfinity : random.Next(-1, 9)),
            ];
            var subsets = Enumerable
                .Range(0, 1 << prices.Length)
                .Select(mask => Enumerable.Range(0, prices.Length).Where(place => (mask >> place & 1) == 1).ToArray());
            var stops = new int[prices.Length];

            var least = runs.Cheapest(prices, stops, out var count);

            Assert.True(runs.IsExact);
            Assert.Equal(subsets.Where(Survives).Select(PriceOf).DefaultIfEmpty(double.PositiveInfinity).Min(), least);
            Assert.True(double.IsInfinity(least) || (Survives(stops[..count]) && PriceOf(stops[..count]) == least));

            bool Survives(int[] places) =>
                Drive(journey, km, range, node => places.Any(place => Id(runs.Sites[place]) == node));

            double PriceOf(int[] places) => places.Sum(place => prices[place]);
        }
    }

    private static string Id(int node) => Invariant($"{node}");

    private static int Number(string node) => node[0] - '0';

    private static (Journey Journey, int[] Km, DrivingRange Range) RandomJourney(Random random, bool isOneWay)
    {
        int[] km = [.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => 10 * random.Next(1, 8))];
        var roads = new RoadNetwork(km.Select((length, k) => new Road(Id(k), Id(k + 1), length)));
        string[] path = [.. Enumerable.Range(0, km.Length + 1).Select(Id)];
        var range = new DrivingRange(
            FullKm: Range,
            UsableKm: Range,
            AtStartKm: 10 * random.Next(11),
            AtEndKm: 10 * random.Next(11) * random.Next(2)
        );
        return (
            isOneWay ? roads.FollowOneWay(path, range)! : roads.FollowPath(path)!.DrivenWith(range, repeats: false),
            km,
            range
        );
    }

    /// <summary>Fills up at every open station, the last node's too.</summary>
    private static bool Drive(Journey journey, int[] km, DrivingRange range, Predicate<string> isOpen)
    {
        var battery = range.AtStartKm;
        foreach (var (from, to) in journey.Nodes.Zip(journey.Nodes.Skip(1)))
        {
            battery = (isOpen(from) ? Range : battery) - km[Math.Min(Number(from), Number(to))];
            if (battery < 0)
            {
                return false;
            }
        }

        return (isOpen(journey.Nodes[^1]) ? Range : battery) >= range.AtEndKm;
    }
}
