namespace FcsPlanning.Tests;

/// <summary>The default engine against enumeration, on cases that are made to mislead it.</summary>
public sealed class DifferentialProperties
{
    private const double Gap = 1e-5;

    /// <summary>FCSPLANNING_CASES sets how many, and FCSPLANNING_FIRST_CASE the first seed.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(Setting("FCSPLANNING_FIRST_CASE", 0), Setting("FCSPLANNING_CASES", 12))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_wrong_plan_or_bound_comes_out(int seed)
    {
        var builder = BuilderOf(seed);
        var (optimum, _, _) = Enumeration.Of(builder);
        if (double.IsInfinity(optimum))
        {
            var refusal = await Record.ExceptionAsync(builder.Solve);
            Assert.True(
                refusal is InputException or NoPlanException,
                $"There is no plan, but the solve gave {refusal?.ToString() ?? "one"}."
            );
            return;
        }

        var result = await builder.Solve();

        result.AssertOptimum(optimum, Gap);
        Assert.Null(result.DualLimit);
    }

    private static PlannerBuilder BuilderOf(int seed)
    {
        // The case reads the seed's own bits, so the options are drawn apart from them.
        var random = new Random(7919 * seed + 1);
        Variant[] variants = [Variant.D3R, Variant.D3R, Variant.D3R, Variant.D3R, Variant.DR, Variant.Sdd];
        var builder = FcsPlanner
            .For(RandomCase.Hard(seed))
            .Use(variants[random.Next(variants.Length)])
            .WithThreads(random.Next(1, 3))
            .WithGap(Gap);
        builder = random.Next(3) == 0 ? builder.AsIfLarge() : builder;
        return random.Next(4) == 0 ? builder.UseSolver(new TroubledSolver(every: random.Next(3, 12))) : builder;
    }

    private static int Setting(string name, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : usual;
}
