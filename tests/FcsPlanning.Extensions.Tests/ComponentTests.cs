using Fairness;
using FcsPlanning.Solvers.Highs;
using Microsoft.Extensions.DependencyInjection;
using PlanningHost;
using Wasserstein;
using Wind;

namespace FcsPlanning.Tests;

/// <summary>Users' components, sets and hosts.</summary>
public sealed class ComponentTests
{
    private static PlannerBuilder Tiny => FcsPlanner.For(Breeze.AddedTo(RandomCase.Of(10)));

    [Fact]
    public async Task A_fairness_rule_holds_and_costs()
    {
        var fair = await Expected
            .Of("fork")
            .Builder.Add(new StationsPerDistrict("all", ["B", "C", "D", "F"], Least: 4, FromPeriod: 2))
            .SolveBothWays();

        Assert.Equal(4, fair.Plan.Periods[1].Stations.Count);
        Assert.True(fair.TotalCost > 1.001 * Expected.Of("fork").TotalCost);
    }

    [Fact]
    public async Task Wind_is_built_under_a_demand_charge_and_its_plan_survives_a_file()
    {
        using var scratch = new Scratch();
        var builder = Tiny.Add(new OnSiteWind(1500, 20, 800)).Add(new DemandCharge(0.4));

        var result = await builder.SolveBothWays();
        ResultFile.Save(result, scratch["result.json"]);

        Assert.Contains(result.Plan.Periods[0].Assets!, asset => asset is { Name: "wind", Amount: > 1 });
        Assert.True(result.Costs.Other > 0);
        AssertClose(
            result.TotalCost,
            (await builder.EvaluateAsync(ResultFile.LoadPlan(scratch["result.json"]), Token)).TotalCost,
            1e-9
        );
    }

    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(0.01, 0.5)]
    public async Task A_Wasserstein_ball_lies_between_the_empirical_distribution_and_the_worst_scenario(
        double radius,
        double perShift
    )
    {
        var result = await Tiny.UseAmbiguity(new WassersteinBall(radius, perShift)).SolveBothWays();

        var none = await Tiny.UseAmbiguity(new EmpiricalDistribution()).Solve();
        var all = await Tiny.UseAmbiguity(new WassersteinBall(100)).Solve();
        AssertClose(
            Enumeration.Of(Tiny.UseAmbiguity(new WassersteinBall(radius, perShift))).Optimum,
            result.TotalCost,
            1e-5
        );
        Assert.InRange(result.TotalCost, 1.0002 * none.TotalCost, all.TotalCost / 1.0002);
        Assert.All(all.WorstCase, period => Assert.Equal(1, period.Probabilities.Max(), 1e-9));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(10)]
    [InlineData(12)]
    public async Task Income_that_makes_the_total_negative_breaks_no_shortcut(int seed)
    {
        var builder = FcsPlanner.For(RandomCase.Of(seed)).Add(new ChargingFee(3));

        var result = await builder.SolveBothWays();

        Assert.True(result.TotalCost < 0);
        AssertClose(Enumeration.Of(builder).Optimum, result.TotalCost, 1e-5);
        (await builder.Solve("textbook")).AssertOptimum(result.TotalCost);
    }

    [Fact]
    public async Task A_hard_operating_constraint_shapes_the_plan_or_leaves_none()
    {
        var result = await Tiny.Add(new FirmReserve(600)).SolveBothWays();

        Assert.True(result.Plan.Periods[0].Stations.Sum(station => station.StorageKwh) >= 1200 - 1e-3);
        await Assert.ThrowsAsync<NoPlanException>(() => Tiny.Add(new FirmReserve(1e6)).Solve("benders"));
        await Assert.ThrowsAsync<NoPlanException>(() => Tiny.Add(new FirmReserve(1e6)).Solve("extensive"));
    }

    [Fact]
    public async Task Own_integer_variables_and_a_whole_asset_at_a_bus_work()
    {
        var result = await Tiny.Add(new Generators()).SolveBothWays();

        Assert.Contains(result.Plan.Periods[1].Assets!, asset =>
            asset.Name == "generator" && double.IsInteger(asset.Amount)
        );
    }

    [Fact]
    public async Task An_own_diffusion_and_support_work()
    {
        var result = await Tiny.UseSdd().UseDiffusion(new Steady()).UseSupport(new Doubled()).SolveBothWays();

        Assert.Equal("custom", result.Variant);
        Assert.All(result.Adoption, trip =>
            Assert.Equal(trip.Exact, trip.Linear, (exact, linear) => Math.Abs(exact - linear) < 1e-12)
        );
    }

    [Fact]
    public async Task An_own_strategy_needs_only_the_public_API() =>
        (await Tiny.SolveWith(new OneShot()).Solve()).AssertOptimum((await Tiny.WithGap(0).Solve()).TotalCost);

    [Theory]
    [InlineData("benders")]
    [InlineData("extensive")]
    public async Task A_host_runs_two_solves_at_once(string engine)
    {
        await using var services = new ServiceCollection()
            .AddLogging()
            .AddSingleton<ISolver, HighsSolver>()
            .AddSingleton(Solving.Engine(engine))
            .AddSingleton<PlanningService>()
            .BuildServiceProvider();
        var service = services.GetRequiredService<PlanningService>();

        var results = await Task.WhenAll(
            service.PlanAsync(LoadCase("narrow-set"), Variant.D3R, Token),
            service.PlanAsync(LoadCase("narrow-set"), Variant.DR, Token)
        );

        results[0].AssertOptimum(Expected.Of("narrow-set", "I").TotalCost);
        results[1].AssertOptimum(Expected.Of("narrow-set", "II").TotalCost);
    }

    private sealed record FirmReserve(double Kw) : IOperatingComponent
    {
        public void AddTo(OperatingDay day)
        {
            var held = day.Case.Sites.Select(site => (site.Node, Mw: day.Model.AddVariable("held_mw"))).ToList();
            day.Model.Add("most_held", held, site => site.Mw <= 0.5 * day.Stock(AssetNames.Storage, site.Node) / 1000);
            day.Model.Add("reserve", held.Sum(site => site.Mw) >= Kw / 1000);
        }
    }

    private sealed class Generators : IInvestmentComponent, IOperatingComponent
    {
        public void AddTo(InvestmentStage stage)
        {
            stage.AddAsset(new Asset("generator", "3", 150_000, 15, Max: 3) { IsInteger = true });
            var permit = stage.Model.AddBinary("permit");
            stage.Model.Add("needs_permit", stage.Stock("generator", "3", 2) <= 3 * permit);
            stage.AddYearlyCost(1, 9000 * permit);
        }

        public void AddTo(OperatingDay day)
        {
            foreach (var step in day.Steps)
            {
                var mw = step.Model.AddVariable("generator_mw");
                step.Model.Add("most_generated", mw <= 0.4 * day.Stock("generator", "3"));
                step.InjectAtBus("3", 1000 * mw);
                day.AddCost(0.07 * step.Hours * 1000 * mw);
            }
        }
    }

    private sealed class Steady : IDiffusionModel
    {
        public IReadOnlyList<double> Exact(Adoption adoption, District district, IReadOnlyList<int> stations) =>
            [.. stations.Select(count => district.Initial + 0.01 * count)];

        public LinearAdoption Linear(Adoption adoption, District district, int period) =>
            new(district.Initial, [.. new double[period - 1], 0.01]);
    }

    private sealed class Doubled : ISupport
    {
        public LinearExpression Rate(TripOutlook trip, Scenario scenario) =>
            scenario.FactorOf(trip) * trip.Baseline + 2 * scenario.Reach * trip.Shift;
    }

    private sealed class OneShot : ISolutionStrategy
    {
        public void Solve(SolveContext context)
        {
            var single = context.Problem.BuildSingleLevelModel();
            var solution = context.Solver.Solve(single.Model, null, context.CancellationToken);
            context.Offer(single.ReadPlan(solution));
            context.RaiseLowerBound(solution.Bound * single.MoneyUnit);
        }
    }
}
