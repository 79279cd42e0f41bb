using System.Runtime.InteropServices;
using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

/// <summary>What only the direct binding of HiGHS does. It runs alone, since it watches the process's streams.</summary>
[Collection(nameof(Alone))]
public sealed class HighsTests
{
    [Fact]
    public void A_MIP_whose_gap_stops_closing_ends_at_the_same_point_each_time()
    {
        var options = new SolveOptions { RelativeGap = 0, StallIterations = 3000 };

        var first = new HighsSolver().Solve(MarketSplit(), options, Token);
        var second = new HighsSolver().Solve(MarketSplit(), options, Token);

        Assert.Equal(SolveStatus.Limit, first.Status);
        Assert.True(first.Bound < first.Objective);
        Assert.Equal((first.Objective, first.Bound), (second.Objective, second.Bound));
    }

    [Fact]
    public void What_a_MIP_prints_stays_out_of_standard_output()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads the streams of glibc.");
        var (stdout, stderr) = (Stream("stdout"), Stream("stderr"));
        List<nint> meanwhile = [];

        new HighsSolver().Solve(
            MarketSplit(),
            new SolveOptions { NodeLimit = 1, OnIncumbent = _ => meanwhile.Add(Stream("stdout")) },
            Token
        );

        Assert.NotEqual(stdout, stderr);
        Assert.Equal([stderr], meanwhile.Distinct());
        Assert.Equal(stdout, Stream("stdout"));

        static nint Stream(string name) =>
            Marshal.ReadIntPtr(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name));
    }

    /// <summary>A small problem whose bound stays at zero for billions of nodes.</summary>
    private static Model MarketSplit()
    {
        var random = new Random(1);
        var model = new Model();
        Variable[] items = [.. Enumerable.Range(0, 50).Select(_ => model.AddBinary("item"))];
        var misses = LinearExpression.Zero;
        for (var row = 0; row < 6; row++)
        {
            var sizes = Array.ConvertAll(items, _ => random.Next(100));
            var (over, under) = (model.AddVariable("over"), model.AddVariable("under"));
            model.Add("half", items.Zip(sizes, (item, size) => size * item).Sum() + under - over == sizes.Sum() / 2);
            misses += over + under;
        }

        model.Minimize(misses);
        return model;
    }
}
