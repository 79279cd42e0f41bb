using FcsPlanning.Benders;

namespace FcsPlanning.Tests;

public sealed class EnumerationProperties
{
    /// <summary>Set FCSPLANNING_SEEDS for a longer hunt.</summary>
    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                0,
                int.TryParse(Environment.GetEnvironmentVariable("FCSPLANNING_SEEDS"), out var count) ? count : 12
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Strategies_agree_with_enumeration_on_real_corridors(int seed)
    {
        var builder = FcsPlanner
            .For(RandomCase.Corridor(seed))
            .Use(
                (seed % 5) switch
                {
                    3 => Variant.DR,
                    4 => Variant.Sdd,
                    _ => Variant.D3R,
                }
            )
            .WithGap(1e-5);
        var (optimum, _, _) = Enumeration.Of(builder);
        if (double.IsInfinity(optimum))
        {
            Assert.Contains(
                "an ambiguity set is empty",
                Assert.Throws<InputException>(() => builder.Build(Token)).Message
            );
            return;
        }

        (await builder.Solve("benders")).AssertOptimum(optimum, 1e-5);
        (await builder.AsIfLarge().Solve("benders")).AssertOptimum(optimum, 1e-5);
        (await builder.Solve("extensive")).AssertOptimum(optimum, 1e-5);

        (await builder.Solve("textbook")).AssertOptimum(optimum, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task All_strategies_agree_with_enumeration(int seed)
    {
        var builder = FcsPlanner
            .For(RandomCase.Of(seed))
            .Use(
                (seed % 6) switch
                {
                    4 => Variant.DR,
                    5 => Variant.Sdd,
                    _ => Variant.D3R,
                }
            )
            .WithGap(1e-5);
        var (optimum, _, _) = Enumeration.Of(builder);
        if (double.IsInfinity(optimum))
        {
            Assert.Contains(
                "an ambiguity set is empty",
                Assert.Throws<InputException>(() => builder.Build(Token)).Message
            );
            return;
        }

        foreach (
            var strategy in new ISolutionStrategy[]
            {
                new BendersStrategy(),
                new ExtensiveStrategy(),
                new TextbookStrategy(),
            }
        )
        {
            (await builder.SolveWith(strategy).Solve()).AssertOptimum(optimum, 1e-5);
        }
    }
}
