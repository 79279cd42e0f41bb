namespace FcsPlanning.Tests;

public sealed class InvarianceProperties
{
    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(14)]
    [InlineData(28)]
    public async Task The_order_of_the_input_means_nothing(int seed)
    {
        var (planning, random) = (RandomCase.Of(seed), new Random(seed));
        var shuffled = planning with
        {
            Roads = Shuffle(planning.Roads.Select(road => road with { From = road.To, To = road.From })),
            Sites = Shuffle(planning.Sites),
            Trips = Shuffle(planning.Trips),
            Days = Shuffle(planning.Days),
            Grid = planning.Grid with
            {
                Buses = Shuffle(planning.Grid.Buses),
                Lines = Shuffle(planning.Grid.Lines.Select(line => line with { From = line.To, To = line.From })),
            },
        };

        var (one, other) = (await FcsPlanner.For(planning).Solve(), await FcsPlanner.For(shuffled).Solve());

        Assert.Equivalent(one.Plan, other.Plan, strict: true);
        AssertClose(one.TotalCost, other.TotalCost, 1e-12);

        T[] Shuffle<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => random.Next())];
    }

    [Theory]
    [InlineData(6, 1e-6, "benders")]
    [InlineData(12, 1e-6, "benders")]
    [InlineData(12, 1e-6, "extensive")]
    [InlineData(10, 1e4, "benders")]
    public async Task The_unit_of_money_means_nothing(int seed, double factor, string engine)
    {
        var planning = RandomCase.Of(seed);
        var (prices, station) = (planning.Prices, planning.Station);
        var converted = planning with
        {
            Prices = new Prices
            {
                EnergyPerKwh = factor * prices.EnergyPerKwh,
                UnservedPerKwh = factor * prices.UnservedPerKwh,
                CurtailmentPerKwh = factor * prices.CurtailmentPerKwh,
                SheddingPerKwh = factor * prices.SheddingPerKwh,
            },
            Station = station with
            {
                Cost = factor * station.Cost,
                Charger = station.Charger with { Cost = factor * station.Charger.Cost },
                Solar = station.Solar with { CostPerKw = factor * station.Solar.CostPerKw },
                Storage = station.Storage with { CostPerKwh = factor * station.Storage.CostPerKwh },
                Substation = station.Substation with { CostPerKva = factor * station.Substation.CostPerKva },
            },
            Grid = planning.Grid with
            {
                Upgrade = planning.Grid.Upgrade! with { CostPerKvaKm = factor * planning.Grid.Upgrade!.CostPerKvaKm },
            },
        };

        (await FcsPlanner.For(converted).Solve(engine)).AssertOptimum(
            factor * (await FcsPlanner.For(planning).WithGap(0).Solve()).TotalCost
        );
    }
}
