using System.Text.RegularExpressions;

namespace FcsPlanning.Modeling;

/// <summary>Finds out whether any opening schedule has a distribution in every period, and says why not.</summary>
internal static partial class AmbiguityCheck
{
    public const string Item = "adoption";
    public const string Repair =
        "Widen adoption.meanTolerance or adoption.secondMomentRange, or add scenarios that reach further.";

    public static void Check(
        Siting siting,
        IReadOnlyList<DistributionSet> sets,
        ISolver solver,
        FaultList faults,
        CancellationToken cancellationToken
    )
    {
        int[] fullest = [.. Enumerable.Range(0, siting.Sites).Select(siting.Earliest)];
        if (HasDistributions(siting.ScheduleOf(fullest), sets, solver))
        {
            return;
        }

        int[] sparse = [.. Enumerable.Range(0, siting.Sites).Select(siting.Latest)];
        siting.OpenUntilCovered(sparse, sites => sites[0]);
        if (HasDistributions(siting.ScheduleOf(sparse), sets, solver))
        {
            return;
        }

        // The schedule that comes closest. Should the search stop short of a proof, the solve itself will decide.
        var model = new Model();
        var schedule = siting.AddTo(model);
        siting.Coverage.Require(model, siting.Sites);
        var violations = sets.Select(set => model.AddVariable($"violation[{set.Period}]")).ToList();
        foreach (var set in sets)
        {
            set.AddWitness(model.Within($"p{set.Period}"), schedule, _ => violations[set.Period - 1]);
        }

        model.Minimize(violations.Sum());
        var closest = solver.Solve(model, new SolveOptions { RelativeGap = 0.5, NodeLimit = 500 }, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        if (closest.HasValues && closest.Bound > 1e-7)
        {
            double[] open = [.. schedule.Select(x => Math.Round(closest[x]))];
            foreach (var set in sets.Where(set => closest[violations[set.Period - 1]] > 1e-7))
            {
                faults.Add(
                    Item,
                    $"Whatever the plan, an ambiguity set is empty. At the closest plan: {Explain(set, open, solver)} {Repair}"
                );
            }
        }
    }

    /// <summary>Why the first empty set of a schedule is empty; null if none is.</summary>
    public static string? ExplainIfEmpty(DistributionSet[] sets, double[] schedule, ISolver solver) =>
        Array.Find(sets, set => set.FindWorstCase(solver, new double[set.Scenarios], schedule) is null) is { } empty
            ? Explain(empty, schedule, solver)
            : null;

    /// <summary>The trip that a row of a moment set is about; null for any other row.</summary>
    public static string? TripOf(string row) =>
        MomentRow().Match(row) is { Success: true } match ? match.Groups[2].Value : null;

    private static bool HasDistributions(double[] schedule, IReadOnlyList<DistributionSet> sets, ISolver solver) =>
        sets.All(set => set.FindWorstCase(solver, new double[set.Scenarios], schedule) is not null);

    /// <summary>Names the period, and the trips and moments that no distribution meets together.</summary>
    private static string Explain(DistributionSet set, double[] schedule, ISolver solver)
    {
        using var search = new WorstCaseSearch(solver, set);
        var conflict = search.Explain(set.LimitsAt(schedule));
        var rows = set
            .Rows.Zip(conflict.Weights)
            .Where(row => !row.First.IsEquation && row.Second > 1e-7)
            .OrderByDescending(row => row.Second)
            .Take(4);
        return Invariant(
            $"in period {set.Period} no distribution over the scenarios meets {string.Join(" together with ", rows.Select(row => InWords(row.First.Name)))}; it misses by {100 * conflict.Violation:G3}%."
        );
    }

    private static string InWords(string row) =>
        MomentRow().Match(row) is { Success: true } match
            ? $"the {match.Groups[1].Value.Replace('_', ' ')} of trip '{match.Groups[2].Value}'"
            : $"'{row}'";

    [GeneratedRegex(@"^((?:lowest|highest)_(?:mean|second_moment))\[(.*)\]$", RegexOptions.Singleline)]
    private static partial Regex MomentRow();
}
