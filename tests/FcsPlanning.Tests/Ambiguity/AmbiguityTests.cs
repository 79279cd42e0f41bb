using FcsPlanning.Solvers.Highs;
using MathNet.Numerics.Statistics;

namespace FcsPlanning.Tests;

public sealed class AmbiguityTests
{
    private static readonly Adoption NoLag = new()
    {
        IncentiveLag = 0,
        Districts = new Dictionary<string, District> { ["d"] = new(0.1, 0.04, 0.2), ["e"] = new(0.1, 0.02, 0.1) },
    };

    [Theory]
    [InlineData(0.04, 0.2, new[] { 4, 6, 6 }, new[] { 16.48, 23.83, 30.53 })]
    [InlineData(0.04, 0.2, new[] { 4, 4, 5 }, new[] { 16.48, 22.49, 28.69 })]
    [InlineData(0.04, 0.2, new[] { 3, 4, 5 }, new[] { 15.76, 21.83, 28.08 })]
    [InlineData(0.02, 0.1, new[] { 3, 4, 5 }, new[] { 12.34, 14.79, 17.35 })]
    [InlineData(0.02, 0.1, new[] { 2, 3, 4 }, new[] { 12.16, 14.44, 16.84 })]
    [InlineData(0.02, 0.1, new[] { 3, 3, 4 }, new[] { 12.34, 14.62, 17.01 })]
    public void Exact_diffusion_gives_the_papers_table(
        double rate,
        double incentive,
        int[] stations,
        double[] percent
    ) =>
        Assert.Equal(
            percent,
            new LogisticDiffusion()
                .Exact(NoLag, new District(0.1, rate, incentive), stations)
                .Select(share => Math.Round(100 * share, 2))
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_linear_mean_is_the_slope_of_the_exact_curve_at_no_stations(int lag)
    {
        var (diffusion, adoption, district) = (
            new LogisticDiffusion(),
            NoLag with
            {
                IncentiveLag = lag,
                MarketPotential = 0.8,
            },
            new District(0.1, new PerPeriod(0.04, 0.1, 0.07), 1e-6)
        );
        int[] stations = [2, 3, 7];

        var (baseline, gains) = diffusion.Linear(adoption, district, 3);

        Assert.Equal(diffusion.Exact(adoption, district, [0, 0, 0])[2], baseline, 1e-15);
        AssertClose(
            diffusion.Exact(adoption, district, stations)[2] - baseline,
            gains.Zip(stations, (gain, count) => gain * count).Sum(),
            1e-5
        );
    }

    [Fact]
    public void With_two_scenarios_the_worst_case_puts_the_mean_at_its_upper_limit()
    {
        var adoption = NoLag with
        {
            SecondMomentRange = (0, 9),
            MeanTolerance = 0.1,
            Scenarios = [Scaled(0.5), Scaled(1.5)],
        };
        var set = new AdoptionModel(adoption, new LogisticDiffusion(), 1, 1, [new("q", "d", [0])]).SetOf(
            1,
            MomentSet.Fixed,
            Supports.Baseline
        );

        var worst = set.FindWorstCase(new HighsSolver(), [10, 20], [1])!;

        Assert.Equal(0.6, worst.Probabilities[1], 1e-9);
        Assert.Equal(16, worst.ExpectedCost, 1e-8);

        static Scenario Scaled(double factor) =>
            new(0.5, 0) { Factors = new Dictionary<string, double> { ["d"] = factor } };
    }

    [Fact]
    public void The_dual_equals_the_worst_case_and_the_witness_rules_out_empty_sets()
    {
        var (random, solver, empty) = (new Random(5), new HighsSolver(), 0);
        var set = new AdoptionModel(
            NoLag with
            {
                ScenarioCount = 8,
                MeanTolerance = 0.02,
            },
            new LogisticDiffusion(),
            2,
            3,
            [new("q", "d", [0, 1]), new("r", "e", [1, 2]), new("s", "d", [2])]
        ).SetOf(2, MomentSet.Moving, Supports.Reach);
        for (var code = 0; code < 64; code++)
        {
            double[] open = [.. Enumerable.Range(0, 6).Select(j => code >> j & 1)],
                costs = [.. Enumerable.Range(0, 8).Select(_ => 100 * random.NextDouble() - 20)];
            var model = new Model();
            LinearExpression[] schedule = [.. open.Select(x => model.AddVariable("x", x, x))];
            set.AddWitness(model, schedule);
            model.Minimize(
                set.AddDual(model, [.. costs.Select(cost => (LinearExpression)cost)], schedule, dualLimit: 1e6)
            );

            var worst = set.FindWorstCase(solver, costs, open);

            Assert.Equal(
                worst?.ExpectedCost ?? double.PositiveInfinity,
                solver.Solve(model, null, Token).Objective,
                1e-5
            );
            empty += worst is null ? 1 : 0;
        }

        Assert.InRange(empty, 1, 63);
    }

    [Theory]
    [InlineData(3, 0.1)]
    [InlineData(20, 0.1)]
    [InlineData(200, 0.9)]
    public void Generated_scenarios_match_the_mean_and_deviation_and_follow_the_seed(int count, double deviation)
    {
        var adoption = NoLag with { ScenarioCount = count, RelativeStdDev = deviation };

        var factors = FactorsOf(adoption);

        Assert.Equal(1, factors.Mean(), 1e-9);
        Assert.Equal(deviation, factors.PopulationStandardDeviation(), 1e-9);
        Assert.All(factors, factor => Assert.True(factor > 0));
        Assert.Equal(factors, FactorsOf(adoption));
        Assert.NotEqual(factors, FactorsOf(adoption with { Seed = 2 }));

        static double[] FactorsOf(Adoption adoption) =>
            [.. ScenarioGenerator.Generate(adoption).Select(scenario => scenario.Factors["e"])];
    }
}
