namespace FcsPlanning.Tests;

public sealed class AcSafetyTests
{
    /// <summary>In the last, the lines are so weak that the voltage binds.</summary>
    [Theory]
    [InlineData(8, 1, 0.7)]
    [InlineData(10, 1, 0.7)]
    [InlineData(12, 1, 0.7)]
    [InlineData(0, 3.5, 10)]
    public async Task A_safe_plan_passes_the_check_that_the_first_plan_fails(int seed, double impedance, double rating)
    {
        var builder = FcsPlanner.For(Weakened(seed, impedance, rating)).UseSdd();
        var first = await builder.Solve();
        Assert.NotEmpty((await builder.AssessAsync(first.Plan, cancellationToken: Token)).Ac.Violations);

        var safe = await builder.RequireAcSafety().Solve();

        var within = builder.WithMarginsOf(safe);
        Assert.True(safe.AcSafety!.Holds);
        Assert.Empty((await within.AssessAsync(safe.Plan, cancellationToken: Token)).Ac.Violations);
        Assert.Equal(
            (first.TotalCost, first.LowerBound),
            (safe.AcSafety.CostWithoutMargins, safe.AcSafety.BoundWithoutMargins)
        );
        safe.AssertOptimum((await within.WithGap(1e-6).Solve("extensive")).TotalCost);
    }

    [Fact]
    public async Task A_case_with_no_feeder_needs_one_solve()
    {
        var safety = (await FcsPlanner.For(LoadCase("detours")).RequireAcSafety().Solve()).AcSafety!;

        Assert.Equal((true, 1, 0), (safety.Holds, safety.Solves, safety.Margins.Lines.Count));
    }

    [Fact]
    public async Task The_margins_go_with_the_result_to_every_command()
    {
        using var scratch = new Scratch();
        var planning = scratch["case.json"];
        var result = scratch["result.json"];
        CaseFile.Save(Weakened(8, impedance: 1, rating: 0.7), planning);
        string[] solve = ["solve", planning, "--out", result, "--checkpoint", scratch["checkpoint"]];

        var first = await ToolRun.Successful([.. solve, "--ac-safe"]);
        var cost = ResultFile.Load(result).TotalCost;
        await ToolRun.Successful([.. solve, "--ac-safe"]);
        await ToolRun.Successful("evaluate", planning, result, "--out", scratch["again.json"]);
        await ToolRun.Successful("report", planning, result, "--out", scratch["report.html"]);
        var assessed = await ToolRun.Successful("assess", planning, result);

        Assert.Contains("the linear model within these margins", first.Output);
        AssertClose(cost, ResultFile.Load(result).TotalCost, 1e-7);
        AssertClose(cost, ResultFile.Load(scratch["again.json"]).TotalCost, 1e-7);
        Assert.Contains("Limits that are broken under AC power flow: 0", assessed.Output);
        Assert.Contains("breaks no limit in any step", await File.ReadAllTextAsync(scratch["report.html"], Token));
        Assert.Equal(2, (await ToolRun.Of(solve)).Status);
    }

    /// <summary>No line can be upgraded, and each is rated at a share of the feeder's own peak load.</summary>
    private static PlanningCase Weakened(int seed, double impedance, double rating)
    {
        var planning = RandomCase.Of(seed);
        var lines = planning.Grid.Lines.Select(line =>
            line with
            {
                ROhm = impedance * line.ROhm,
                XOhm = impedance * line.XOhm,
                MaxKw = rating * planning.Grid.Buses.Sum(bus => bus.LoadKw),
            }
        );
        return planning with { Grid = planning.Grid with { Lines = [.. lines], Upgrade = null } };
    }
}
