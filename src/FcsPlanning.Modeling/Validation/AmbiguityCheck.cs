namespace FcsPlanning.Modeling;

/// <summary>Finds out whether any opening schedule has a distribution in every period, and says why not.</summary>
internal static class AmbiguityCheck
{
    public const string Item = "adoption";
    public const string Repair =
        "Widen adoption.meanTolerance or adoption.secondMomentRange, or add scenarios that reach further.";

    // The solver's: a smaller violation, or a smaller weight of a row in it, is rounding.
    private const double FeasibilityTolerance = 1e-7;

    private const int MostRowsNamed = 4;

    // Only the sign of the least violation matters. Should the search stop short of a proof, the solve itself will decide.
    private static readonly SolveOptions Rough = new() { RelativeGap = 0.5, NodeLimit = 500 };

    public static void Check(
        Siting siting,
        ImmutableArray<DistributionSet> sets,
        IAmbiguitySet ambiguity,
        ISolver solver,
        FaultList faults,
        CancellationToken cancellationToken
    )
    {
        if (LikelySchedules(siting).Any(schedule => FirstEmpty(sets, schedule, solver) is null))
        {
            return;
        }

        // The schedule that comes closest.
        var model = new Model();
        var schedule = siting.AddTo(model);
        siting.Coverage.Require(model, siting.Pools);
        var violations = sets.Select(set => model.AddVariable($"violation[{set.Period}]")).ToList();
        foreach (var (set, violation) in sets.Zip(violations))
        {
            set.AddWitness(model.Within($"p{set.Period}"), schedule, violation);
        }

        model.Minimize(violations.Sum());
        var closest = solver.Solve(model, Rough, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        if (!closest.HasValues || closest.Bound <= FeasibilityTolerance)
        {
            return;
        }

        double[] open = [.. schedule.Select(x => Math.Round(closest[x]))];
        foreach (var set in sets.Where(set => closest[violations[set.Period - 1]] > FeasibilityTolerance))
        {
            faults.Add(
                Item,
                $"Whatever the plan, an ambiguity set is empty. At the closest plan: {Explain(set, ambiguity, open, solver)} {Repair}"
            );
        }
    }

    /// <summary>Why the first empty set of a schedule is empty; null if none is.</summary>
    public static string? ExplainIfEmpty(
        ImmutableArray<DistributionSet> sets,
        IAmbiguitySet ambiguity,
        double[] schedule,
        ISolver solver
    ) => FirstEmpty(sets, schedule, solver) is { } empty ? Explain(empty, ambiguity, schedule, solver) : null;

    /// <summary>The fullest schedule, then a sparse one. One of them nearly always has distributions, which spares the MIP.</summary>
    private static IEnumerable<double[]> LikelySchedules(Siting siting)
    {
        var sites = Enumerable.Range(0, siting.Pools);
        yield return siting.ScheduleOf([.. sites.Select(siting.Earliest)]);

        int[] sparse = [.. sites.Select(siting.Latest)];
        siting.OpenUntilCovered(sparse, candidates => candidates[0]);
        yield return siting.ScheduleOf(sparse);
    }

    private static DistributionSet? FirstEmpty(
        ImmutableArray<DistributionSet> sets,
        double[] schedule,
        ISolver solver
    ) => sets.FirstOrDefault(set => set.FindWorstCase(solver, new double[set.Scenarios], schedule) is null);

    /// <summary>Names the period, and the trips and moments that no distribution meets together.</summary>
    private static string Explain(DistributionSet set, IAmbiguitySet ambiguity, double[] schedule, ISolver solver)
    {
        using var search = new WorstCaseSearch(solver, set);
        var conflict = search.Explain(set.LimitsAt(schedule));
        var rows = set
            .Rows.Zip(conflict.Weights, (row, weight) => (Row: row, Weight: weight))
            .Where(one => !one.Row.IsEquation && one.Weight > FeasibilityTolerance)
            .OrderByDescending(one => one.Weight)
            .Take(MostRowsNamed)
            .Select(one => InWords(one.Row.Name, ambiguity));
        return Invariant(
            $"in period {set.Period} no distribution over the scenarios meets {string.Join(" together with ", rows)}; it misses by {100 * conflict.Violation:G3}%."
        );
    }

    private static string InWords(string row, IAmbiguitySet ambiguity) =>
        ambiguity.TripOf(row) is { } trip ? $"the {row.Split('[')[0].Replace('_', ' ')} of trip '{trip}'" : $"'{row}'";
}
