namespace FcsPlanning.Tests;

public sealed class ComparisonTests
{
    [Fact]
    public async Task The_five_strategies_reach_their_optima_and_survive_a_file()
    {
        using var scratch = new Scratch();

        var comparison = await FcsPlanner
            .For(LoadCase("weak-grid"))
            .WithGap(1e-6)
            .CompareAsync(cancellationToken: Token);
        StudyFile.Save(comparison, scratch["comparison.json"]);

        Assert.All(comparison.Strategies, one =>
            one.Result!.AssertOptimum(Expected.Of("weak-grid", one.Strategy).TotalCost, 1e-6)
        );
        AssertClose(
            Expected.Of("weak-grid", "II").CostUnderD3r!.Value / Expected.Of("weak-grid").TotalCost - 1,
            comparison.Value.Share!.Value,
            1e-4
        );
        Assert.Equivalent(comparison, StudyFile.LoadComparison(scratch["comparison.json"]), strict: true);
    }

    [Fact]
    public void The_value_is_a_range_when_a_gap_is_left_and_undefined_for_an_empty_set()
    {
        var d3r = new PlanningResult
        {
            Variant = "d3r",
            Status = PlanStatus.TimeLimit,
            TotalCost = 100,
            LowerBound = 80,
            Plan = new Plan([]),
        };

        Assert.Equal(new RobustValue(0.2, 0.5, 0.2), RobustValue.Of(d3r, d3r, 120));
        Assert.Equal(new RobustValue(0, 0.125, 0.2), RobustValue.Of(d3r, d3r, 90));
        Assert.Contains("ambiguity set is empty", RobustValue.Of(d3r, d3r, null).Undefined);
    }

    [Fact]
    public async Task A_sweep_writes_each_point_as_it_finishes_and_goes_on_from_its_file()
    {
        using var scratch = new Scratch();
        using var stop = new CancellationTokenSource();
        var (builder, path) = (FcsPlanner.For(LoadCase("narrow-set")).WithGap(1e-6), scratch["sweep.json"]);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            builder.SweepAsync([1, 0.8], [0, 0.5, 1], path, new Relay<StudyProgress>(_ => Stop()), stop.Token)
        );
        var (done, steps) = (StudyFile.LoadSweep(path).Points, new HashSet<string>());

        var sweep = await builder.SweepAsync([1, 0.8], [0, 0.5, 1], path, new Relay<StudyProgress>(Note), Token);

        Assert.InRange(done.Count, 1, 5);
        Assert.All(done, point =>
            Assert.DoesNotContain(Invariant($"D³R at traffic {point.Traffic}, incentive {point.Incentive}"), steps)
        );
        Assert.Equivalent(sweep, StudyFile.LoadSweep(path), strict: true);
        AssertClose(Expected.Of("narrow-set").TotalCost, sweep.Points[^1].D3r!.TotalCost, 2e-6);
        Assert.All(sweep.Points.Where(point => point.Incentive == 0), point =>
            Assert.Equal(0, point.Value.Share!.Value, 1e-5)
        );
        Assert.Contains(
            "its solar is 'yes', not 'no'",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    builder.WithoutSolar().SweepAsync([1], [1], path, null, Token)
                )
            ).Message
        );

        void Stop()
        {
            if (File.Exists(path))
            {
                stop.Cancel();
            }
        }

        void Note(StudyProgress now)
        {
            lock (steps)
            {
                steps.Add(now.Step);
            }
        }
    }
}
