using LocalSearch;
using LShaped;

namespace FcsPlanning.Tests;

/// <summary>Strategies that are written on the public two-stage problem.</summary>
public sealed class StrategyTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(10)]
    public async Task The_L_shaped_method_reaches_the_enumerated_optimum(int seed)
    {
        var builder = FcsPlanner.For(RandomCase.Of(seed));

        var result = await builder.SolveWith(new MultiCutLShaped()).Solve();

        result.AssertOptimum(Enumeration.Of(builder).Optimum);
        Assert.NotNull(result.DualLimit);
    }

    [Fact]
    public async Task The_L_shaped_method_keeps_clear_of_empty_sets()
    {
        var expected = Expected.Of("narrow-set");

        (await expected.Builder.SolveWith(new MultiCutLShaped()).Solve()).AssertOptimum(expected.TotalCost);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(10)]
    public async Task A_heuristic_gets_a_true_cost_and_claims_no_bound(int seed)
    {
        var planning = RandomCase.Of(seed);
        var builder = FcsPlanner
            .For(planning with { Grid = planning.Grid with { Upgrade = null } })
            .WithoutSolar()
            .WithoutStorage();

        var result = await builder.SolveWith(new ChargerSearch()).Solve();

        var optimum = Enumeration.Of(builder).Optimum;
        Assert.Equal(PlanStatus.Stalled, result.Status);
        Assert.Null(result.LowerBound);
        AssertClose(Enumeration.CostOf(builder, result.Plan), result.TotalCost, 1e-6);
        Assert.InRange(result.TotalCost, (1 - 1e-6) * optimum, 1.05 * optimum);
    }

    [Fact]
    public void A_subproblem_depends_on_its_linking_columns_alone()
    {
        var problem = FcsPlanner.For(RandomCase.Of(10)).Compose(Token);
        var random = new Random(1);
        double[] point = [.. Enumerable.Range(0, problem.FirstStage.PointSize).Select(_ => random.NextDouble())];
        var linking = problem.Recourse.LinkingColumns(period: 0).ToHashSet();
        var inputs = problem.Recourse.InputsAt(period: 0, scenario: 1, point);

        Assert.InRange(linking.Count, 1, point.Length - 1);
        Assert.Equal(inputs, problem.Recourse.InputsAt(0, 1, Moved(column => !linking.Contains(column))));
        Assert.NotEqual(inputs, problem.Recourse.InputsAt(0, 1, Moved(linking.Contains)));

        double[] Moved(Func<int, bool> moves) =>
            [.. point.Select((value, column) => moves(column) ? value + 1 : value)];
    }
}
