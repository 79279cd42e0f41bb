namespace FcsPlanning.Tests;

public sealed class BendersOptima() : ExpectedOptima("benders");

[Trait("Length", "Long")]
public sealed class ExtensiveOptima() : ExpectedOptima("extensive");

[Trait("Length", "Long")]
public sealed class TextbookOptima() : ExpectedOptima("textbook");

public abstract class ExpectedOptima(string engine)
{
    public static IEnumerable<TheoryDataRow<string, string>> Rows =>
        Expected.All.Select(row => new TheoryDataRow<string, string>(row.Case, row.Strategy));

    [Theory]
    [MemberData(nameof(Rows))]
    public async Task It_reaches_the_optimum_of_a_separate_implementation(string name, string strategy)
    {
        var row = Expected.Of(name, strategy);

        var result = await row.Builder.Solve(engine);

        result.AssertOptimum(row.TotalCost);
        AssertClose(result.TotalCost, result.Costs.Parts().Sum(part => part.Cost), 1e-9);
        Assert.All(result.WorstCase, period => Assert.Equal(1, period.Probabilities.Sum(), 1e-9));
    }
}
