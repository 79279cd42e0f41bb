using System.Text.Json.Nodes;

namespace FcsPlanning.Tests;

public sealed class CheckpointTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Checkpoint => scratch["checkpoint"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task After_each_kill_the_solve_resumes_no_worse_and_reaches_the_same_optimum()
    {
        string[] solve =
        [
            "solve",
            CasePath("sioux-falls-small"),
            "--gap",
            "6e-4",
            "--threads",
            "1",
            "--checkpoint",
            Checkpoint,
            "--out",
            scratch["result.json"],
        ];
        var (bound, cost) = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (
            var isFarEnough in new Func<JsonNode?, bool>[]
            {
                state => state?["best"] is not null,
                state => state?["tree"]?["open"]?.AsArray().Count > 1,
            }
        )
        {
            using (var tool = Child.Tool(solve))
            {
                await Child.Until(() => isFarEnough(Stored()), () => tool.Text);
            }

            var (storedBound, storedCost) = (
                (double)Stored()!["lowerBound"]!,
                (double)Stored()!["best"]!["totalCost"]!
            );
            Assert.True(storedBound >= bound && storedCost <= cost);
            (bound, cost) = (storedBound, storedCost);
        }

        await ToolRun.Successful(solve);

        var (resumed, whole) = (
            ResultFile.Load(scratch["result.json"]),
            await FcsPlanner.For(LoadCase("sioux-falls-small")).WithGap(1e-3).Solve()
        );
        Assert.Equal((bound, cost), (resumed.Convergence[0].LowerBound, resumed.Convergence[0].UpperBound));
        Assert.Equal(PlanStatus.Optimal, resumed.Status);
        Assert.True(resumed.LowerBound <= whole.TotalCost && whole.LowerBound <= resumed.TotalCost);

        JsonNode? Stored() =>
            File.Exists(Checkpoint)
                ? JsonNode.Parse(TextFile.Read(Checkpoint))!["checkpoint"]!["running"]!["solve"]
                : null;
    }

    [Theory]
    [InlineData("fork", "", "its case is 'narrow-set")]
    [InlineData("narrow-set", "--no-solar", "its solar is 'yes', not 'no'")]
    [InlineData("narrow-set", "--variant=dr", "its variant is 'd3r', not 'dr'")]
    [InlineData("narrow-set", "--engine=extensive", "its engine is")]
    public async Task A_checkpoint_of_another_run_is_refused_by_name(string name, string option, string words)
    {
        await ToolRun.Successful("solve", CasePath("narrow-set"), "--checkpoint", Checkpoint);

        await AssertRefused(
            words,
            ["solve", CasePath(name), .. option.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
        );
    }

    [Fact]
    public async Task An_option_with_no_effect_does_not_make_another_run()
    {
        await ToolRun.Successful("solve", CasePath("narrow-set"), "--checkpoint", Checkpoint, "--assume-nothing");

        await ToolRun.Successful(
            "solve",
            CasePath("narrow-set"),
            "--checkpoint",
            Checkpoint,
            "--out",
            scratch["result.json"]
        );

        Assert.InRange(ResultFile.Load(scratch["result.json"]).Convergence[0].Gap!.Value, 0, 1e-4);
    }

    [Fact]
    public async Task A_damaged_checkpoint_is_refused()
    {
        await ToolRun.Successful("solve", CasePath("narrow-set"), "--checkpoint", Checkpoint);
        var text = await File.ReadAllTextAsync(Checkpoint, Token);

        foreach (
            var damaged in new[]
            {
                "",
                "[]",
                text[..(text.Length / 2)],
                text.Replace("\"totalCost\":6", "\"totalCost\":5", StringComparison.Ordinal),
                await File.ReadAllTextAsync(CasePath("fork"), Token),
            }
        )
        {
            scratch.Write("checkpoint", damaged);
            await AssertRefused("damaged", "solve", CasePath("narrow-set"));
        }
    }

    [Fact]
    public async Task A_comparison_solves_nothing_twice()
    {
        var (builder, solved) = (
            FcsPlanner.For(LoadCase("narrow-set")).WithCheckpoint(Checkpoint),
            new HashSet<string>()
        );
        using var stop = new CancellationTokenSource();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            builder.CompareAsync(
                null,
                new Relay<StudyProgress>(now => stop.CancelAfter(now.Done >= 2 ? 0 : -1)),
                stop.Token
            )
        );

        var comparison = await builder.CompareAsync(
            null,
            new Relay<StudyProgress>(now => _ = now.Solve is not null && solved.Add(now.Step)),
            Token
        );

        Assert.DoesNotContain("Strategy I", solved);
        Assert.All(comparison.Strategies, one =>
            one.Result!.AssertOptimum(Expected.Of("narrow-set", one.Strategy).TotalCost)
        );
    }

    [Fact]
    public async Task A_full_disk_does_not_end_the_solve()
    {
        var (row, full) = (Expected.Of("narrow-set"), new FullDisk());

        (await row.Builder.With(row.Builder.Settings with { Checkpoint = full }).Solve()).AssertOptimum(row.TotalCost);

        Assert.True(full.WasTried);
    }

    private async Task AssertRefused(string words, params string[] arguments)
    {
        var before = await File.ReadAllBytesAsync(Checkpoint, Token);

        var run = await ToolRun.Of([.. arguments, "--checkpoint", Checkpoint]);

        Assert.Equal(2, run.Status);
        Assert.All([Checkpoint, words], part => Assert.Contains(part, run.Messages));
        Assert.Equal(before, await File.ReadAllBytesAsync(Checkpoint, Token));
    }

    private sealed class FullDisk : ICheckpoint
    {
        public bool WasTried { get; private set; }

        public SearchState? Load() => null;

        public void Save(SearchState state)
        {
            WasTried = true;
            throw new IOException("No space left on device");
        }
    }
}
