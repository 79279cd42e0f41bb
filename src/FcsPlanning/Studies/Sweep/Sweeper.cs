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
        var problem = builder.Robust.Compose(checkAmbiguity: false, cancellationToken);
        identity = RunIdentity.Of(builder.Robust, "sweep", () => problem);
        Resume();
        var earlier = points.ToDictionary(point => (point.Traffic, point.Incentive));
        var left = levels
            .Select(level =>
                factors.Count(factor => !earlier.ContainsKey((level, factor)))
                + (points.Exists(point => point.Traffic == level) ? 0 : 1)
            )
            .Sum();
        using var solves = new StudySolves(builder.Robust, "sweep", left, progress, cancellationToken);
        List<Task<SweepPoint>> all = [];
        Task<PlanningResult?> dr = Task.FromResult<PlanningResult?>(null),
            lessTraffic = dr;
        foreach (var level in levels)
        {
            var levelsAbove = levels.Count(other => other > level);
            dr = earlier.Values.FirstOrDefault(point => point.Traffic == level) is { } known
                ? Task.FromResult(known.Dr)
                : SolveAfter(dr, Invariant($"DR at traffic {level}"), At(level, 1).UseDR(), levelsAbove);
            var neighbour = lessTraffic;
            foreach (var factor in factors)
            {
                var finished = earlier.GetValueOrDefault((level, factor));
                var followers = factors.Count(other => other > factor) + (factor == factors[0] ? levelsAbove : 0);
                neighbour = finished is not null
                    ? Task.FromResult(finished.D3r)
                    : SolveAfter(
                        neighbour,
                        Invariant($"D³R at traffic {level}, incentive {factor}"),
                        At(level, factor),
                        followers
                    );
                lessTraffic = factor == factors[0] ? neighbour : lessTraffic;
                all.Add(
                    finished is not null ? Task.FromResult(finished) : Finish(solves, level, factor, neighbour, dr)
                );
            }
        }

        return new Sweep(identity, await solves.All(all).ConfigureAwait(false));

        async Task<PlanningResult?> SolveAfter(
            Task<PlanningResult?> start,
            string name,
            PlannerBuilder next,
            int followers
        )
        {
            var seeded = await start.ConfigureAwait(false) is { } result
                ? next.With(next.Settings with { StartPlan = result.Plan, StartIsOnlyAHint = true })
                : next;
            return (await solves.SolveAsync(name, seeded, followers).ConfigureAwait(false)).Result is { } solved
                ? solved with
                {
                    Convergence = [],
                    Adoption = [],
                }
                : null;
        }
    }

    private static double[] Checked(string item, IReadOnlyList<double> factors) =>
        factors.Count is > 0 and <= 1000 && factors.All(factor => factor is >= 0 and <= 1000)
            ? [.. factors.Distinct().Order()]
            : throw new InputException(item, "Give from 1 to 1000 factors between 0 and 1000, such as 0.75 1 1.25.");

    private PlannerBuilder At(double traffic, double incentive) =>
        builder.Robust.For(
            builder.Case with
            {
                Trips =
                [
                    .. builder.Case.Trips.Select(trip => trip with { VehiclesPerDay = traffic * trip.VehiclesPerDay }),
                ],
                Adoption = builder.Case.Adoption with
                {
                    Districts = builder.Case.Adoption.Districts.ToDictionary(
                        district => district.Key,
                        district => district.Value with { Incentive = incentive * district.Value.Incentive }
                    ),
                },
            }
        );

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
        var cost = both[1] is { } dr ? await solves.CostAsync(At(level, factor), dr.Plan).ConfigureAwait(false) : null;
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
