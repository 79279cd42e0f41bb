using TransportGrid;

namespace FcsPlanning.Tests;

public sealed class GridModelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public async Task A_transport_model_is_DistFlow_without_impedance_or_reactive_limits(int seed)
    {
        var planning = RandomCase.Of(seed);
        var lines = planning.Grid.Lines.Select(line => line with { ROhm = 0, XOhm = 0, MaxKvar = null });
        var ideal = FcsPlanner.For(planning with { Grid = planning.Grid with { Lines = [.. lines] } });

        var result = await FcsPlanner.For(planning).UseGrid(new TransportModel()).SolveBothWays();

        AssertClose(Enumeration.Of(ideal).Optimum, result.TotalCost, 1e-5);
    }

    [Fact]
    public async Task On_a_weak_feeder_it_promises_a_cost_that_DistFlow_does_not_keep()
    {
        var planning = LoadCase("weak-grid");
        var lines = planning.Grid.Lines.Select(line => line with { ROhm = 2 * line.ROhm });
        var distFlow = FcsPlanner.For(planning with { Grid = planning.Grid with { Lines = [.. lines] } });

        var promised = await distFlow.UseGrid(new TransportModel()).Solve();

        var optimum = (await distFlow.Solve()).TotalCost;
        Assert.True(promised.TotalCost < 0.999 * optimum);
        Assert.True((await distFlow.EvaluateAsync(promised.Plan, Token)).TotalCost > 1.001 * optimum);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_connection_that_may_export_earns_what_enumeration_says(bool asIfLarge)
    {
        var planning = RandomCase.Of(10);
        var plain = FcsPlanner.For(
            planning with
            {
                Grid = PowerGrid.None,
                Sites = [.. planning.Sites.Select(site => new Site(site.Node))],
                Station = planning.Station with
                {
                    Solar = planning.Station.Solar with { CostPerKw = 100, MaxKw = 5000 },
                },
            }
        );
        var exporting = (asIfLarge ? plain.AsIfLarge() : plain).UseSiteConnection(new NetMetering());

        var result = await exporting.Solve();

        result.AssertOptimum(Enumeration.Of(exporting).Optimum);
        Assert.True(result.TotalCost < 0.99 * Enumeration.Of(plain).Optimum);
    }

    [Fact]
    public async Task A_checkpoint_of_one_grid_model_is_not_resumed_by_another()
    {
        using var scratch = new Scratch();
        var builder = FcsPlanner.For(RandomCase.Of(10)).WithCheckpoint(scratch["state"]);
        await builder.Solve();

        await Assert.ThrowsAsync<InputException>(() => builder.UseGrid(new TransportModel()).Solve());
    }

    private sealed record NetMetering : IGridModel
    {
        public GridPurchase AddTo(GridStep grid) => new(grid.NetDemandKw.Sum());
    }
}
