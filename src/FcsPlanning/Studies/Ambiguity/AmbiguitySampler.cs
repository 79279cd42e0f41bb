namespace FcsPlanning;

/// <summary>How often the ambiguity set is empty among sampled opening schedules.</summary>
/// <param name="Sampled">The distinct schedules tried. Each has the least coverage.</param>
/// <param name="Empty">Those with an empty set, which no plan may use.</param>
/// <param name="Example">Why one of them is empty.</param>
/// <param name="MeanTolerance">A tolerance that mends all of them, together with the range; null if that alone does.</param>
/// <param name="SecondMomentRange">A range that mends all of them, together with the tolerance; null if that alone does.</param>
public sealed record AmbiguityAdvice(
    int Sampled,
    int Empty,
    string? Example = null,
    double? MeanTolerance = null,
    (double Low, double High)? SecondMomentRange = null
);

/// <summary>Samples schedules from the sparsest to the fullest, and widens the moment windows until all have a distribution.</summary>
internal static class AmbiguitySampler
{
    private const double WidestStep = 8;

    public static AmbiguityAdvice Sample(
        PlannerBuilder builder,
        Sampling sampling,
        CancellationToken cancellationToken
    ) =>
        Sample(
            builder,
            PlanningProblem.Compose(builder.Case, builder.Formulation, solver: null, cancellationToken),
            sampling,
            cancellationToken
        );

    public static AmbiguityAdvice Sample(
        PlannerBuilder builder,
        PlanningProblem problem,
        Sampling sampling,
        CancellationToken cancellationToken
    )
    {
        var random = sampling.Start();
        var solver = builder.Settings.Solver;
        var adoption = builder.Case.Adoption;
        var schedules = Enumerable
            .Range(0, sampling.Draws)
            .Select(k => Draw(problem, random, k / Math.Max(1, sampling.Draws - 1.0)))
            .DistinctBy(schedule => string.Concat(schedule.Select(x => x > 0 ? 'x' : '-')))
            .ToList();
        var empty = EmptyAmong(schedules, problem.Sets);
        if (empty.Count == 0)
        {
            return new AmbiguityAdvice(schedules.Count, 0);
        }

        var advice = new AmbiguityAdvice(
            schedules.Count,
            empty.Count,
            AmbiguityCheck.ExplainIfEmpty(problem.Sets, empty[0], solver)
        );
        var telling = new Lazy<Traffic>(() =>
            builder.Formulation.HasBuiltInSet ? ExtremeTrips(problem, empty) : problem.Traffic
        );
        foreach (
            var (mean, second) in new[] { (1, 0), (0, 1), (1, 1) }.Where(which =>
                Mends(Widened(which.Item1 * WidestStep, which.Item2 * WidestStep))
            )
        )
        {
            var tooLittle = 0.0;
            var enough = WidestStep;
            while (enough - tooLittle > 0.002)
            {
                var middle = (tooLittle + enough) / 2;
                (tooLittle, enough) = Mends(Widened(mean * middle, second * middle))
                    ? (tooLittle, middle)
                    : (middle, enough);
            }

            var mended = Widened(mean * enough, second * enough);
            return advice with
            {
                MeanTolerance = mean > 0 ? mended.MeanTolerance : null,
                SecondMomentRange = second > 0 ? mended.SecondMomentRange : null,
            };
        }

        return advice;

        // Rounded outwards, so that the figures mend the case as they are printed.
        Adoption Widened(double mean, double second) =>
            adoption with
            {
                MeanTolerance =
                    mean == 0 ? adoption.MeanTolerance : Math.Ceiling(1000 * (adoption.MeanTolerance + mean)) / 1000,
                SecondMomentRange =
                    second == 0
                        ? adoption.SecondMomentRange
                        : (
                            Math.Max(0, Math.Floor(1000 * (adoption.SecondMomentRange.Low - second)) / 1000),
                            Math.Ceiling(1000 * (adoption.SecondMomentRange.High + second)) / 1000
                        ),
            };

        bool Mends(Adoption wider) =>
            EmptyAmong(
                empty,
                PlanningProblem.SetsOf(builder.Case with { Adoption = wider }, builder.Formulation, telling.Value).Sets
            ).Count == 0;

        List<double[]> EmptyAmong(List<double[]> candidates, DistributionSet[] sets)
        {
            var bySet = SolverTeam.Wait(
                sets.Select(set =>
                    SolverThread.RunAlone(() =>
                    {
                        using var search = new WorstCaseSearch(solver, set);
                        return candidates.FindAll(schedule =>
                        {
                            cancellationToken.ThrowIfCancellationRequested();
                            return search.Find(new double[set.Scenarios], set.LimitsAt(schedule)) is null;
                        });
                    })
                )
            );
            return [.. bySet.SelectMany(empty => empty).Distinct()];
        }
    }

    /// <summary>
    /// The trips whose rows are the tightest of their family under one of the schedules. Wider windows move a family's limits
    /// alike, so these decide every set, and a national case need not build its sets again for each width that is tried.
    /// </summary>
    private static Traffic ExtremeTrips(PlanningProblem problem, List<double[]> schedules)
    {
        HashSet<string> names = [];
        foreach (var set in problem.Sets)
        {
            foreach (var limits in schedules.Select(set.LimitsAt))
            {
                names.UnionWith(set.Families.Select(family => set.Rows[family.Rows.MinBy(row => limits[row])].Name));
            }
        }

        var ids = names.Select(AmbiguityCheck.TripOf).ToHashSet();
        return problem.Traffic with
        {
            Trips = [.. problem.Traffic.Trips.Where(routed => ids.Contains(routed.Trip.Id))],
        };
    }

    /// <summary>Opens each site with some chance in a random period, then whatever the trips still need.</summary>
    private static double[] Draw(PlanningProblem problem, Random random, double chance)
    {
        var sites = problem.Traffic.Sites;
        var periods = problem.Periods;
        int[] opens =
        [
            .. sites.Select(site =>
                site.Existing is not null
                    ? 1
                    : Math.Min(
                        site.ForcedFrom ?? int.MaxValue,
                        random.NextDouble() < chance
                            ? Math.Max(site.AvailableFrom ?? 1, 1 + random.Next(chance < 1 ? periods : 1))
                            : int.MaxValue
                    )
            ),
        ];
        int[] opensIn =
        [
            .. opens.Select((first, site) => Math.Clamp(first - 1, problem.Siting.Earliest(site), periods)),
        ];
        problem.Siting.OpenUntilCovered(opensIn, available => available[random.Next(available.Length)]);
        return problem.Siting.ScheduleOf(opensIn);
    }
}
