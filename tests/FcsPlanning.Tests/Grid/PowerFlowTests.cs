using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

public sealed class PowerFlowTests
{
    private static readonly Feeder OneLine = new(
        new PowerGrid
        {
            BaseKv = 10,
            Sources = ["s"],
            Buses = [new("s"), new("t")],
            Lines = [new("L", "t", "s", 1, 4, 3)],
        }
    );

    [Theory]
    [InlineData("case33bw", 3715.0, 202.677, 0.91309, "18")]
    [InlineData("case69", 3802.1, 224.992, 0.90919, "65")]
    [InlineData("case141", 11944.6, 632.696, 0.92786, "87")]
    [InlineData("case16ci", 28700.0, 312.777, 0.98113, "12")]
    public void AC_power_flow_gives_the_published_losses_and_voltages(
        string name,
        double loadKw,
        double lossKw,
        double lowestPu,
        string lowestBus
    )
    {
        var feeder = new Feeder(Matpower.Read(PublicData($"matpower/{name}.m")).Value);

        var state = AcPowerFlow.Solve(
            feeder,
            [.. feeder.Buses.Select(bus => bus.LoadKw)],
            [.. feeder.Buses.Select(bus => bus.LoadKvar)]
        )!;

        Assert.Equal(loadKw, feeder.Buses.Sum(bus => bus.LoadKw), 0.05);
        Assert.Equal(lossKw, state.LossKw, 1e-3);
        Assert.Equal(lowestPu, state.VoltagesPu.Min(), 1e-5);
        Assert.Equal(lowestPu, state.VoltagesPu[feeder.IndexOf(lowestBus)], 1e-5);
    }

    [Fact]
    public void One_line_follows_the_closed_form()
    {
        // In p.u. on 1 MVA: V⁴ + (2(rP + xQ) − 1) V² + |z|² |S|² = 0.
        var (r, x, p, q) = (0.04, 0.03, 2.0, 1.0);
        var half = 0.5 - (r * p + x * q);
        var squared = half + Math.Sqrt(half * half - (r * r + x * x) * (p * p + q * q));

        var state = AcPowerFlow.Solve(OneLine, [0, 2000], [0, 1000])!;

        Assert.Equal(Math.Sqrt(squared), state.VoltagesPu[1], 1e-9);
        Assert.Equal(1000 * r * (p * p + q * q) / squared, state.LossKw, 1e-5);
        Assert.Equal(2000 + state.LossKw, state.FlowsKw[0], 1e-5);
    }

    [Fact]
    public void A_load_beyond_the_nose_has_no_state() => Assert.Null(AcPowerFlow.Solve(OneLine, [0, 9000], [0, 0]));

    [Fact]
    public void DistFlow_agrees_with_AC_under_light_load_on_random_forests()
    {
        var random = new Random(4);
        for (var trial = 0; trial < 20; trial++)
        {
            var buses = Enumerable
                .Range(0, 12)
                .Select(k => new Bus(Invariant($"{k}"), 20 * random.NextDouble(), 10 * random.NextDouble() - 5))
                .ToList();
            var lines = buses
                .Index()
                .Skip(2)
                .Select(bus => (Near: buses[random.Next(bus.Index)].Id, Far: bus.Item.Id))
                .Select(ends =>
                    random.Next(2) == 0
                        ? new Line(ends.Far, ends.Near, ends.Far, 1, 2, 3)
                        : new Line(ends.Far, ends.Far, ends.Near, 1, 3, 1)
                );
            var (feeder, model) = (
                new Feeder(
                    new PowerGrid
                    {
                        BaseKv = 20,
                        Sources = ["0", "1"],
                        SourceVoltagePu = 1.02,
                        Buses = buses,
                        Lines = [.. lines],
                    }
                ),
                new Model()
            );
            var flow = new DistFlow(model, feeder);
            flow.Balance(bus => feeder.Buses[bus].LoadKw, bus => feeder.Buses[bus].LoadKvar);

            var (linear, ac) = (
                new HighsSolver().Solve(model, null, Token),
                AcPowerFlow.Solve(
                    feeder,
                    [.. feeder.Buses.Select(bus => bus.LoadKw)],
                    [.. feeder.Buses.Select(bus => bus.LoadKvar)]
                )!
            );

            Assert.Equal(buses.Sum(bus => bus.LoadKw), linear[flow.BoughtKw], 1e-6);
            Assert.All(ac.VoltagesPu.Index(), bus =>
                Assert.Equal(bus.Item, Math.Sqrt(linear[flow.SquaredVoltage(bus.Index)]), 1e-5)
            );
            Assert.All(ac.FlowsKw.Index(), line => Assert.Equal(line.Item, linear[flow.FlowKw(line.Index)], 0.3));
        }
    }
}
