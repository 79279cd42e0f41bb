namespace FcsPlanning.Tests;

public sealed class AssessmentTests
{
    [Fact]
    public async Task The_three_distributions_give_the_reference_costs_and_add_up()
    {
        var sdd = Expected.Of("corridor", "III");

        var tests = (await sdd.Builder.UseD3R().AssessAsync(sdd.Plan, cancellationToken: Token)).OutOfSample.Tests;

        Assert.Equal(["WCD", "RGD", "ED"], tests.Select(test => test.Distribution));
        AssertClose(sdd.CostUnderD3r!.Value, tests[0].TotalCost, 1e-6);
        AssertClose(sdd.TotalCost, tests[2].TotalCost, 1e-6);
        Assert.True(
            tests[1].CostRange.Low < tests[1].TotalCost
                && tests[1].TotalCost < tests[1].CostRange.High
                && tests[1].CostRange.High <= tests[0].TotalCost * (1 + 1e-9)
        );
        Assert.True(tests[0].Overall.ServedShare < tests[2].Overall.ServedShare);
        Assert.All(tests, test =>
        {
            AssertClose(
                test.Periods.Sum(period => period.OperatingCost),
                test.Hours.Sum(hour => hour.OperatingCost),
                1e-7
            );
            Assert.Equal(3 * test.Overall.UnservedKwh, test.Days.Sum(day => day.UnservedKwh), 1e-6);
        });
    }

    [Fact]
    public async Task Unserved_charging_and_shed_load_account_for_the_penalties()
    {
        var (row, planning) = (Expected.Of("weak-grid", "II"), LoadCase("weak-grid"));
        var builder = row
            .Builder.UseD3R()
            .For(planning with { Prices = planning.Prices with { CurtailmentPerKwh = 0 } });

        var worst = (await builder.AssessAsync(row.Plan, cancellationToken: Token)).OutOfSample.Tests[0];

        var penalties = worst.Periods.Sum(year =>
            planning.Horizon.Weight(year.Period!.Value)
            * (planning.Prices.UnservedPerKwh * year.UnservedKwh + planning.Prices.SheddingPerKwh * year.ShedKwh)
        );
        AssertClose((await builder.EvaluateAsync(row.Plan, Token)).Costs.Penalties, penalties, 1e-6);
        Assert.True(worst.Overall is { ShedKwh: > 0, UnservedKwh: > 0 });
    }

    [Fact]
    public async Task Random_distributions_follow_their_seed()
    {
        var row = Expected.Of("narrow-set");

        var costs = await Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(async run =>
                    (await row.Builder.AssessAsync(row.Plan, new Sampling(20, Seed: run / 2), null, Token))
                        .OutOfSample
                        .Tests[1]
                        .TotalCost
                )
        );

        Assert.Equal(costs[0], costs[1]);
        Assert.NotEqual(costs[0], costs[2]);
    }

    [Fact]
    public async Task Lifted_limits_are_broken_and_AC_shows_what_the_linear_model_hid()
    {
        var row = Expected.Of("weak-grid");
        var low = LoadCase("weak-grid").Grid.VoltageRangePu.Low;

        var (_, planned, stressed, ac) = await row.Builder.AssessAsync(row.Plan, cancellationToken: Token);

        Assert.All(planned.Lines, line => Assert.InRange(line.Loading!.Most, line.Loading.Median, 1 + 1e-6));
        Assert.All(planned.Buses, bus => Assert.InRange(bus.LowestPu.Least, low - 1e-6, bus.HighestPu.Most));
        Assert.Contains(stressed.Lines, line => line.Loading!.Most > 1.01);
        Assert.All(ac.LossKwhPerYear, loss => Assert.True(0 < loss.Least && loss.Least < loss.Most));
        Assert.NotEmpty(ac.Violations);
        Assert.Equal(
            ac.Grid.Lines.Where(line => line.Loading!.Most > 1.00001).Select(line => (line.Period, line.Line)),
            ac.Violations.Where(one => one.Kind is GridLimit.ActiveFlow or GridLimit.ReactiveFlow)
                .Select(one => (one.Period, one.Item))
                .Distinct()
                .Order()
        );
    }

    [Fact]
    public async Task A_plan_with_an_empty_set_is_tested_under_the_empirical_distribution_alone()
    {
        var plan = new Plan([
            .. Enumerable
                .Range(1, 2)
                .Select(period => new PeriodPlan(
                    period,
                    [.. "BCDE".Select(node => new StationPlan(node.ToString(), 5))]
                )),
        ]);

        var tests = (await Expected.Of("narrow-set").Builder.AssessAsync(plan, cancellationToken: Token)).OutOfSample;

        Assert.Equal("ED", Assert.Single(tests.Tests).Distribution);
        Assert.Contains("in period", tests.EmptySet);
    }

    [Fact]
    public async Task A_stations_hours_balance_and_flag_what_the_result_reports()
    {
        var (row, planning) = (Expected.Of("narrow-set"), LoadCase("narrow-set"));
        var (worst, storage) = (
            (await row.Builder.EvaluateAsync(row.Plan, Token)).WorstCase[0],
            planning.Station.Storage
        );
        var dodged = 0.0;
        foreach (var (s, day) in worst.Probabilities.SelectMany((_, s) => planning.Days.Select(day => (s, day))))
        {
            foreach (
                var (_, steps, simultaneousKwh, needlessKwh) in (
                    await row.Builder.OperateAsync(row.Plan, 1, s + 1, day.Name, Token)
                ).Stations
            )
            {
                Assert.All(steps, step =>
                    Assert.Equal(
                        step.ChargingKw + step.StorageInKw,
                        step.GridKw + step.SolarKw + step.StorageOutKw,
                        1e-3
                    )
                );
                Assert.All(steps.Zip(steps.Prepend(steps[^1])), pair =>
                    Assert.Equal(
                        pair.Second.StorageKwh
                            + day.HoursPerStep
                                * (
                                    storage.ChargeEfficiency * pair.First.StorageInKw
                                    - pair.First.StorageOutKw / storage.DischargeEfficiency
                                ),
                        pair.First.StorageKwh,
                        1e-3
                    )
                );
                dodged += worst.Probabilities[s] * day.DaysPerYear * (simultaneousKwh + needlessKwh);
            }
        }

        // The LP has many equally cheap ways to dodge, so only the size can agree.
        AssertClose(worst.SimultaneousKwhPerYear + worst.NeedlessKwhPerYear, dodged, 0.5);
        Assert.True(dodged > 0);
    }
}
