namespace FcsPlanning.Tests;

public sealed class DetourTests
{
    [Fact]
    public void Routes_come_in_the_order_of_a_list_of_all_loopless_paths()
    {
        var compared = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            // Few lengths make many ties.
            var random = new Random(seed);
            Road[] roads =
            [
                .. Enumerable
                    .Range(0, 14)
                    .Select(_ => new Road(NodeOf(), NodeOf(), random.Next(1, 4)) { OneWay = random.Next(4) == 0 }),
            ];
            var detour = random.Next(3) * 0.5;
            var all = PathsFrom(roads, ["0"], 0)
                .OrderBy(path => (path.Km, path.Nodes.Length))
                .ThenBy(path => string.Concat(path.Nodes), StringComparer.Ordinal)
                .ToList();
            var expected = all.Where(path => path.Km <= (1 + detour) * all[0].Km)
                .Select(path => string.Concat(path.Nodes))
                .ToList();

            Assert.Equal(
                expected,
                new RoadNetwork(roads, zones: ["3"])
                    .ShortestRoutes("0", "6", detour)
                    .Select(route => string.Concat(route))
            );
            compared += expected.Count;

            string NodeOf() => Invariant($"{random.Next(7)}");
        }

        Assert.InRange(compared, 400, int.MaxValue);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_trip_whose_main_route_has_no_station_pays_for_both_legs_of_the_bypass(bool asIfLarge)
    {
        var planning = LoadCase("detours");
        planning = planning with
        {
            Trips = [planning.Trips.Single(trip => trip.Id == "A-D")],
            Sites = [new("C"), new("G")],
        };
        var builder = FcsPlanner.For(planning).UseSdd();
        var plan = new Plan([new(1, [new("G", 14)]), new(2, [new("G", 14)])]);

        var result = await (asIfLarge ? builder.AsIfLarge() : builder).EvaluateAsync(plan, Token);

        // B-G-D is 163 km, and B-C-D 147.
        Assert.All(result.Detours!, period => AssertClose(2 * 16, period.ExtraKmPerYear / period.TripsPerYear, 1e-7));
        Assert.All(result.Detours!, period => AssertClose(1, period.Share * period.ForcedShare, 1e-7));
        AssertClose(
            result.Detours!.Sum(period => planning.Horizon.Weight(period.Period) * 0.05 * period.ExtraKmPerYear),
            result.Costs.Detours,
            1e-9
        );
        AssertClose(result.TotalCost, result.Costs.Parts().Sum(part => part.Cost), 1e-9);
    }

    [Fact]
    public async Task One_route_is_the_same_as_no_detour_and_costs_more()
    {
        var planning = LoadCase("detours");

        var one = await FcsPlanner.For(planning with { Vehicle = planning.Vehicle with { MaxRoutes = 1 } }).Solve();
        var none = await FcsPlanner.For(planning with { Vehicle = planning.Vehicle with { Detour = null } }).Solve();

        Assert.Equal(none.TotalCost, one.TotalCost);
        Assert.Null(one.Detours);
        Assert.True(one.TotalCost > Expected.Of("detours").TotalCost + 1);
    }

    [Fact]
    public void A_percentage_typed_as_a_detour_is_refused()
    {
        var planning = LoadCase("detours");

        var error = Assert.Throws<InputException>(() =>
            FcsPlanner.For(planning with { Vehicle = planning.Vehicle with { Detour = 5 } }).Build(Token)
        );

        Assert.Contains("vehicle.detour: 5 is out of range", error.Message);
    }

    private static IEnumerable<(string[] Nodes, double Km)> PathsFrom(Road[] roads, string[] nodes, double km)
    {
        if (nodes[^1] is "6" or "3")
        {
            return nodes[^1] == "6" ? [(nodes, km)] : [];
        }

        var onward = roads
            .Concat(roads.Where(road => !road.OneWay).Select(road => new Road(road.To, road.From, road.Km)))
            .Where(road => road.From == nodes[^1] && !nodes.Contains(road.To));
        return onward
            .GroupBy(road => road.To)
            .SelectMany(next => PathsFrom(roads, [.. nodes, next.Key], km + next.Min(road => road.Km)));
    }
}
