using FcsPlanning.Benders;

namespace FcsPlanning.Tests;

[Trait("Length", "Long")]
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
        var variant = (seed % 5) switch
        {
            3 => Variant.DR,
            4 => Variant.Sdd,
            _ => Variant.D3R,
        };
        var builder = FcsPlanner.For(RandomCase.Corridor(seed)).Use(variant);

        await AssertAgreement(builder, builder.AsIfLarge());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task All_strategies_agree_with_enumeration(int seed)
    {
        var variant = (seed % 6) switch
        {
            4 => Variant.DR,
            5 => Variant.Sdd,
            _ => Variant.D3R,
        };

        await AssertAgreement(FcsPlanner.For(RandomCase.Of(seed)).Use(variant));
    }

    private static async Task AssertAgreement(PlannerBuilder builder, params PlannerBuilder[] otherWays)
    {
        var (optimum, _, _) = Enumeration.Of(builder);
        if (double.IsInfinity(optimum))
        {
            Assert.Contains(
                "an ambiguity set is empty",
                Assert.Throws<InputException>(() => builder.Build(Token)).Message
            );
            return;
        }

        PlannerBuilder[] engines =
        [
            builder,
            builder.SolveWith(new ExtensiveStrategy()),
            builder.SolveWith(new TextbookStrategy()),
        ];
        foreach (var way in engines.Concat(otherWays))
        {
            (await way.WithGap(1e-5).Solve()).AssertOptimum(optimum, 1e-5);
        }
    }
}
