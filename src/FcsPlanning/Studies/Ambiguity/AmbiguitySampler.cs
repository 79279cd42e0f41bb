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
internal sealed class AmbiguitySampler(PlanningProblem problem, ISolver solver, CancellationToken cancellationToken)
{
    // A window that must be widened by more says nothing any more.
    private const double WidestStep = 8;

    // Advice is printed with three decimals.
    private const double StepsPerUnit = 1000;
    private const double Precision = 2 / StepsPerUnit;

    // The mean's window alone, the second moment's alone, then both.
    private static readonly (bool Mean, bool SecondMoment)[] Remedies = [(true, false), (false, true), (true, true)];

    public AmbiguityAdvice Sample(Sampling sampling)
    {
        var random = sampling.Start();
        var schedules = Enumerable
            .Range(0, sampling.Draws)
            .Select(k => Draw(random, chance: k / Math.Max(1, sampling.Draws - 1.0)))
            .DistinctBy(schedule => string.Concat(schedule.Select(x => x > 0 ? 'x' : '-')))
            .ToList();
        var empty = EmptyAmong(schedules, problem.AmbiguitySets);
        if (empty.Count == 0)
        {
            return new AmbiguityAdvice(schedules.Count, 0);
        }

        var advice = new AmbiguityAdvice(schedules.Count, empty.Count, problem.ExplainEmptySet(empty[0], solver));
        var trips = DecidingTrips(empty);
        foreach (var remedy in Remedies)
        {
            if (
                LeastStep(step =>
                    EmptyAmong(empty, problem.AmbiguitySetsUnder(Widened(remedy, step), trips)).Count == 0
                ) is
                { } enough
            )
            {
                var mended = Widened(remedy, enough);
                return advice with
                {
                    MeanTolerance = remedy.Mean ? mended.MeanTolerance : null,
                    SecondMomentRange = remedy.SecondMoment ? mended.SecondMomentRange : null,
                };
            }
        }

        return advice;
    }

    /// <summary>By bisection; null if even the widest step does not mend.</summary>
    private static double? LeastStep(Func<double, bool> mends)
    {
        if (!mends(WidestStep))
        {
            return null;
        }

        var tooLittle = 0.0;
        var enough = WidestStep;
        while (enough - tooLittle > Precision)
        {
            var middle = (tooLittle + enough) / 2;
            (tooLittle, enough) = mends(middle) ? (tooLittle, middle) : (middle, enough);
        }

        return enough;
    }

    /// <summary>Rounded outwards, so that the figures mend the case as they are printed.</summary>
    private Adoption Widened((bool Mean, bool SecondMoment) remedy, double step)
    {
        var adoption = problem.Case.Adoption;
        var (low, high) = adoption.SecondMomentRange;
        return adoption with
        {
            MeanTolerance = remedy.Mean ? Up(adoption.MeanTolerance + step) : adoption.MeanTolerance,
            SecondMomentRange = remedy.SecondMoment ? (Math.Max(0, Down(low - step)), Up(high + step)) : (low, high),
        };

        static double Up(double value) => Math.Ceiling(StepsPerUnit * value) / StepsPerUnit;
        static double Down(double value) => Math.Floor(StepsPerUnit * value) / StepsPerUnit;
    }

    private List<double[]> EmptyAmong(List<double[]> schedules, IEnumerable<DistributionSet> sets)
    {
        var bySet = SolverThread.Wait(sets.Select(set => SolverThread.RunAlone(() => EmptyAmong(schedules, set))));
        return [.. bySet.SelectMany(empty => empty).Distinct()];
    }

    private List<double[]> EmptyAmong(List<double[]> schedules, DistributionSet set)
    {
        using var search = new WorstCaseSearch(solver, set);
        return schedules.FindAll(schedule =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return search.Find(new double[set.Scenarios], set.LimitsAt(schedule)) is null;
        });
    }

    /// <summary>
    /// The trips whose rows are the tightest of their family under one of the schedules. Wider windows move a family's limits
    /// alike, so these decide every set, and a national case need not build its sets again for each width that is tried.
    /// </summary>
    private IReadOnlyList<RoutedTrip> DecidingTrips(List<double[]> schedules)
    {
        HashSet<string> rows = [];
        foreach (var set in problem.AmbiguitySets)
        {
            foreach (var limits in schedules.Select(set.LimitsAt))
            {
                var inequalities = set.Families.Where(family => !family.IsEquation);
                rows.UnionWith(inequalities.Select(family => set.Rows[family.Rows.MinBy(row => limits[row])].Name));
            }
        }

        var ids = rows.Select(problem.Formulation.Ambiguity.TripOf).ToHashSet();
        return ids.Contains(null)
            ? problem.Traffic.Trips
            : [.. problem.Traffic.Trips.Where(routed => ids.Contains(routed.Trip.Id))];
    }

    /// <summary>Opens each site with some chance in a random period, then whatever the trips still need.</summary>
    private double[] Draw(Random random, double chance)
    {
        var siting = problem.Siting;
        int[] opensIn =
        [
            .. Enumerable
                .Range(0, siting.Pools)
                .Select(pool => Math.Clamp(Opening(pool), siting.Earliest(pool), siting.Latest(pool))),
        ];
        siting.OpenUntilCovered(opensIn, available => available[random.Next(available.Length)]);
        return siting.ScheduleOf(opensIn);

        int Opening(int pool)
        {
            if (siting.MustStand(pool, 0) || random.NextDouble() >= chance)
            {
                return siting.Periods;
            }

            // The last draw is the fullest schedule.
            return random.Next(chance < 1 ? siting.Periods : 1);
        }
    }
}
