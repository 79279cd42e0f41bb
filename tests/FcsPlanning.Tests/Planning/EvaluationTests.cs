namespace FcsPlanning.Tests;

public sealed class EvaluationTests
{
    [Theory]
    [MemberData(nameof(ExpectedOptima.Rows), MemberType = typeof(ExpectedOptima))]
    public async Task Listed_plans_cost_what_a_separate_implementation_says(string name, string strategy)
    {
        var row = Expected.Of(name, strategy);

        AssertClose(row.TotalCost, (await row.Builder.EvaluateAsync(row.Plan, Token)).TotalCost, 1e-6);
        AssertClose(
            row.CostUnderD3r!.Value,
            (await row.Builder.UseD3R().EvaluateAsync(row.Plan, Token)).TotalCost,
            1e-6
        );
    }

    [Fact]
    public void Enumeration_finds_the_empty_sets_of_the_narrow_case()
    {
        var (optimum, schedules, empty) = Enumeration.Of(Expected.Of("narrow-set").Builder);

        Assert.Equal((21, 14), (schedules, empty));
        AssertClose(Expected.Of("narrow-set").TotalCost, optimum, 1e-6);
    }

    [Fact]
    public async Task A_typed_plan_is_told_all_its_faults()
    {
        var plan = new Plan([new(1, [new("C", 30)]), new(2, [new("C", 20), new("D", 1)]), new(3, [new("C", 20)])]);

        var error = await Assert.ThrowsAsync<InputException>(() =>
            Expected.Of("corridor").Builder.EvaluateAsync(plan, Token)
        );

        Assert.All(
            [
                "period 1, chargers at 'C': 30 is out of range",
                "cannot be driven",
                "need 600 kVA",
                "station 'D', chargers: 1",
                "nothing is ever taken down",
            ],
            words => Assert.Contains(words, error.Message)
        );
    }
}
