namespace FcsPlanning.Tests;

public sealed class RoadTests
{
    [Fact]
    public void The_cover_sets_of_the_papers_figure_2()
    {
        var trip = new RoadNetwork([new("1", "2", 30), new("2", "3", 40), new("3", "4", 50)]).FindRoundTrip("1", "4")!;

        var sites = new SiteIndex(["1", "2", "3", "4"]);

        var sets = trip.DrivenWith(DrivingRange.Of(100), repeats: false).CoverSets(sites);

        Assert.Equal(["2 3", "3 4"], sets.Select(set => string.Join(' ', set.Select(site => sites.Nodes[site]))));
    }

    [Fact]
    public void Cover_sets_agree_with_a_simulated_battery_on_random_networks()
    {
        var (random, drivable) = (new Random(1), 0);
        for (var trial = 0; trial < 3000; trial++)
        {
            var count = random.Next(3, 9);
            var roads = Enumerable
                .Range(1, count - 1)
                .Select(k => new Road(Id(k), Id(random.Next(Math.Max(0, k - 2), k)), 10 * random.Next(1, 8)))
                .Concat(
                    Enumerable
                        .Range(0, 2)
                        .Select(_ => new Road(Id(random.Next(count)), Id(random.Next(count)), 10 * random.Next(1, 8))
                        {
                            OneWay = true,
                        })
                )
                .ToList();
            var (trip, range, startsFull) = (
                new RoadNetwork(roads).FindRoundTrip("0", Id(count - 1))!,
                10 * random.Next(5, 16),
                trial % 2 == 0
            );
            var sites = Enumerable.Range(0, count).Where(_ => random.Next(5) > 0).Select(Id).ToHashSet();
            var open = sites.Where(_ => random.Next(4) > 0).ToHashSet();

            var isCovered = CoverSets.Of(trip, sites, range, startsFull).All(set => set.Any(open.Contains));

            Assert.Equal(Drive(trip, roads, open, range, startsFull), isCovered);
            Assert.Equal(
                Drive(trip, roads, sites, range, startsFull),
                CoverSets.LongestGap(trip, sites, range, startsFull) is null
            );
            drivable += isCovered ? 1 : 0;
        }

        Assert.InRange(drivable, 600, 2400);
    }

    [Fact]
    public void A_distance_of_exactly_the_range_is_drivable_despite_rounding()
    {
        var trip = new RoadNetwork([new("a", "b", 0.1), new("b", "c", 0.2)]).FindRoundTrip("a", "c")!;

        Assert.Empty(CoverSets.Of(trip, new HashSet<string> { "b" }, 0.6, startsFull: true));
    }

    [Fact]
    public void Ties_go_to_the_fewest_roads_and_then_to_the_first_ids_in_any_order()
    {
        Road[] roads =
        [
            new("s", "b", 5),
            new("b", "t", 5),
            new("s", "c", 5),
            new("c", "t", 5),
            new("s", "a", 3),
            new("a", "a2", 3),
            new("a2", "t", 4),
        ];

        Assert.Equal(["s", "b", "t"], new RoadNetwork(roads).ShortestRoute("s", "t"));
        Assert.Equal(["s", "b", "t"], new RoadNetwork(roads.Reverse()).ShortestRoute("s", "t"));
    }

    [Fact]
    public void Routes_keep_to_one_way_roads_and_out_of_zones()
    {
        var network = new RoadNetwork(
            [
                new("s", "t", 4) { OneWay = true },
                new("t", "z", 1),
                new("z", "s", 1),
                new("t", "m", 3),
                new("m", "s", 3),
            ],
            zones: ["z", "s"]
        );

        Assert.Equal(["s", "t", "m", "s"], network.FindRoundTrip("s", "t")!.Nodes);
    }

    [Theory]
    [InlineData(4, 3.1935)]
    [InlineData(20, 22.5927)]
    [InlineData(90, 111.0723)]
    public void The_queue_serves_the_published_rates(int chargers, double vehiclesPerHour) =>
        Assert.Equal(vehiclesPerHour, Queueing.MaxArrivalsPerHour(chargers, 93.913 / 120, 10 / 60.0), 1e-4);

    [Theory]
    [InlineData(4, 90, 0.78)]
    [InlineData(1, 300, 0.3)]
    [InlineData(0, 6, 1.5)]
    [InlineData(7, 7, 0.5)]
    public void The_fitted_curve_stays_below_the_queue_and_within_one_charger_of_it(
        int min,
        int max,
        double serviceHours
    )
    {
        var curve = ServiceCurve.ForQueue(min, max, serviceHours, 10 / 60.0);

        Assert.InRange(curve.Breakpoints.Count, 1, 4);
        Assert.All(Enumerable.Range(min, max - min + 1), z =>
            Assert.InRange(
                Queueing.MaxArrivalsPerHour(z, serviceHours, 10 / 60.0) - curve.VehiclesPerHour(z),
                -1e-9,
                1 / serviceHours + 1e-9
            )
        );
    }

    private static string Id(int node) => Invariant($"{node}");

    /// <summary>Fills up at every open station. A trip that repeats for ever must survive a few rounds, each with a charge.</summary>
    private static bool Drive(RoundTrip trip, List<Road> roads, HashSet<string> open, double range, bool startsFull)
    {
        var battery = range;
        foreach (
            var (from, to) in Enumerable
                .Repeat(trip.Nodes.Zip(trip.Nodes.Skip(1)), startsFull ? 1 : 3)
                .SelectMany(arcs => arcs)
        )
        {
            battery =
                (open.Contains(from) ? range : battery)
                - roads
                    .Where(road =>
                        (road.From, road.To) == (from, to) || (!road.OneWay && (road.To, road.From) == (from, to))
                    )
                    .Min(road => road.Km);
            if (battery < 0)
            {
                return false;
            }
        }

        return startsFull || trip.Nodes.Any(open.Contains);
    }
}
