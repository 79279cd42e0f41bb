namespace FcsPlanning.Modeling;

/// <summary>Says when no plan can reach the least coverage, how far one can get, and which trips are in the way.</summary>
internal static class CoverageCheck
{
    private const string Item = "horizon.minCoverage";

    // The explanation comes after a search has ended, and must not outlast the user's patience.
    private const int MostNodes = 2000;

    /// <summary>Holds the least coverage against that with every site open.</summary>
    public static void Check(Siting siting, FaultList faults)
    {
        var coverage = siting.Coverage;
        for (var period = 0; period < siting.Periods && !coverage.IsComplete; period++)
        {
            bool[] isAvailable = [.. Enumerable.Range(0, siting.Pools).Select(site => siting.MayStand(site, period))];
            if (!coverage.IsMet(period, site => isAvailable[site]))
            {
                faults.Add(
                    Item,
                    Describe(
                        coverage,
                        period,
                        site => isAvailable[site],
                        "with every available site open, the highest is"
                    ) + " Lower it, or add sites on their routes."
                );
            }
        }
    }

    /// <summary>The first period whose coverage the capital budget or added constraints put out of reach; null if there is none.</summary>
    public static string? ExplainUnreachable(
        PlanningProblem problem,
        ISolver solver,
        CancellationToken cancellationToken
    )
    {
        var coverage = problem.Siting.Coverage;
        var sites = problem.Siting.Pools;
        var model = problem.FirstStage.Model.Copy();
        model.Remove(
            model.Rows.Where(row => coverage.IsComplete && row.Name.StartsWith("cover[", StringComparison.Ordinal))
        );
        for (var period = 0; period < problem.Periods; period++)
        {
            var reached = coverage.AddTo(model, period, sites);
            model.Minimize(-reached);
            var best = solver.Solve(model, new SolveOptions { NodeLimit = MostNodes }, cancellationToken);
            if (!best.HasValues)
            {
                return null;
            }

            if (-best.Bound < coverage.Least(period) - Coverage.Tolerance)
            {
                var how =
                    best.Status == SolveStatus.Optimal
                        ? "the highest is"
                        : Invariant($"none reaches more than {-best.Bound:0.######}, and the highest found is");
                var earlier = period > 0 ? " and the coverage of earlier periods" : "";
                return Describe(
                    coverage,
                    period,
                    site => best.Values[period * sites + site] > 0.5,
                    $"under the limits on investment{earlier}, {how}"
                );
            }

            model.Add($"coverage[{period + 1}]", reached >= coverage.Least(period));
        }

        return null;
    }

    private static string Describe(Coverage coverage, int period, Func<int, bool> isOpen, string highest) =>
        Invariant(
            $"No plan reaches a coverage of {coverage.Least(period)} in period {period + 1}: {highest} {Coverage.InWords(coverage.Of(isOpen))}. "
        ) + $"The trips in the way are {coverage.TripsInTheWay(isOpen)}.";
}
