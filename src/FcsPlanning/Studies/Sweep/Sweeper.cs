using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>
/// Runs a sweep. A point starts from the plan at the next lower incentive, or else at the next lower traffic. Those links do not
/// depend on what finishes first, so workers give the same sweep as one process.
/// </summary>
internal sealed class Sweeper(
    PlannerBuilder builder,
    IReadOnlyList<double> trafficLevels,
    IReadOnlyList<double> incentiveFactors,
    string? path,
    IProgress<StudyProgress>? progress
)
{
    private readonly List<SweepPoint> points = [];
    private Dictionary<string, string> identity = [];

    public async Task<Sweep> RunAsync(CancellationToken cancellationToken)
    {
        var levels = Checked("traffic", trafficLevels);
        var factors = Checked("incentive", incentiveFactors);
        var problem = builder.Robust.Compose(cancellationToken);
        identity = RunIdentity.Of(builder.Robust, "sweep", () => problem);
        Resume();

        var stored = points.ToLookup(point => point.Traffic);
        var drSolvesLeft = levels.Count(level => !stored.Contains(level));
        var d3rSolvesLeft = levels.Sum(level => factors.Except(stored[level].Select(point => point.Incentive)).Count());
        using var solves = new StudySolves(
            builder.Robust,
            "sweep",
            drSolvesLeft + d3rSolvesLeft,
            progress,
            cancellationToken
        );

        List<Task<SweepPoint>> all = [];
        var dr = Known(null);
        var firstOfLastLevel = Known(null);
        foreach (var level in levels)
        {
            var levelsAbove = levels.Count(other => other > level);
            dr = stored.Contains(level)
                ? Known(stored[level].First().Dr)
                : SolveAfter(solves, dr, Invariant($"DR at traffic {level}"), At(level, 1).UseDR(), levelsAbove);
            var d3r = firstOfLastLevel;
            foreach (var factor in factors)
            {
                var isFirst = factor == factors[0];
                if (stored[level].FirstOrDefault(point => point.Incentive == factor) is { } finished)
                {
                    d3r = Known(finished.D3r);
                    all.Add(Task.FromResult(finished));
                }
                else
                {
                    var followers = factors.Count(other => other > factor) + (isFirst ? levelsAbove : 0);
                    d3r = SolveAfter(
                        solves,
                        d3r,
                        Invariant($"D³R at traffic {level}, incentive {factor}"),
                        At(level, factor),
                        followers
                    );
                    all.Add(Finish(solves, level, factor, d3r, dr));
                }

                firstOfLastLevel = isFirst ? d3r : firstOfLastLevel;
            }
        }

        return new Sweep(identity, await solves.All(all).ConfigureAwait(false));
    }

    private static Task<PlanningResult?> Known(PlanningResult? result) => Task.FromResult(result);

    /// <summary>Solves from a neighbour's plan. The result loses its long lists, since a sweep holds many.</summary>
    private static async Task<PlanningResult?> SolveAfter(
        StudySolves solves,
        Task<PlanningResult?> neighbour,
        string name,
        PlannerBuilder next,
        int followers
    )
    {
        var start = await neighbour.ConfigureAwait(false);
        var outcome = await solves
            .SolveAsync(name, start is null ? next : next.WithHint(start.Plan), followers)
            .ConfigureAwait(false);
        return outcome.Result is { } result ? result with { Convergence = [], Adoption = [] } : null;
    }

    private static double[] Checked(string item, IReadOnlyList<double> factors) =>
        factors.Count is > 0 and <= 1000 && factors.All(factor => factor is >= 0 and <= 1000)
            ? [.. factors.Distinct().Order()]
            : throw new InputException(item, "Give from 1 to 1000 factors between 0 and 1000, such as 0.75 1 1.25.");

    private PlannerBuilder At(double traffic, double incentive) =>
        builder.Robust.For(builder.Case.Scaled(traffic, incentive));

    private void Resume()
    {
        if (path is not null)
        {
            AtomicFile.CheckWritable(path);
            if (new FileInfo(path) is { Exists: true, Length: > 0 })
            {
                var stored = StudyFile.LoadSweep(path);
                RunIdentity.Require(identity, stored.Run, path, "sweep");
                points.AddRange(stored.Points.DistinctBy(point => (point.Traffic, point.Incentive)));
            }
        }
    }

    private async Task<SweepPoint> Finish(
        StudySolves solves,
        double level,
        double factor,
        Task<PlanningResult?> d3rSolve,
        Task<PlanningResult?> drSolve
    )
    {
        var both = await solves.All([d3rSolve, drSolve]).ConfigureAwait(false);
        var cost = both[1] is { } dr
            ? await solves.CostAsync(At(level, factor).WithMarginsOf(both[1]), dr.Plan).ConfigureAwait(false)
            : null;
        var point = new SweepPoint(level, factor, RobustValue.Of(both[0], both[1], cost), both[0], both[1], cost);
        lock (points)
        {
            points.Add(point);
            if (path is not null)
            {
                StudyFile.Save(new Sweep(identity, [.. points.OrderBy(one => (one.Traffic, one.Incentive))]), path);
            }
        }

        return point;
    }
}
