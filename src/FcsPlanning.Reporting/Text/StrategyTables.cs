using FcsPlanning.Ambiguity;
using static FcsPlanning.Reporting.Figures;

namespace FcsPlanning.Reporting;

/// <summary>The tables of comparisons and sweeps, for both the command line and the report.</summary>
internal static class StrategyTables
{
    public static TextTable Planning(Comparison comparison)
    {
        var parts = comparison
            .Strategies.SelectMany(one => one.Result?.Costs.Parts() ?? [])
            .Select(part => part.Name)
            .Distinct();
        return new(
            ["", .. comparison.Strategies.Select(one => $"{one.Strategy}: {one.Description}")],
            [
                Row("Stations by period", result => Each(result, period => Whole(period.Stations.Count))),
                Row("Chargers", result =>
                    Each(result, period => Whole(period.Stations.Select(station => station.AllChargers).Sum()))
                ),
                Row("Solar, MW", result =>
                    Each(result, period =>
                        Invariant($"{period.Stations.Select(station => station.SolarKw).Sum() / 1000:0.#}")
                    )
                ),
                Row("Storage, MWh", result =>
                    Each(result, period =>
                        Invariant($"{period.Stations.Select(station => station.StorageKwh).Sum() / 1000:0.#}")
                    )
                ),
                Row("Upgraded lines", result => Each(result, period => Whole(period.UpgradedLines.Count))),
                .. StudyTables.OnlyIf(
                    comparison.Strategies.Any(one => one.Result?.Coverage.Any(share => share < 1) == true),
                    Row("Coverage", result => string.Join(" / ", result.Coverage.Select(Figures.Coverage)))
                ),
                .. parts.Select(name =>
                    Row(name, result => Money(result.Costs.Parts().FirstOrDefault(part => part.Name == name).Cost))
                ),
                Row("Total in its own model", result => Money(result.TotalCost)),
                Row("Gap", GapOf),
                [
                    "Total under D³R",
                    .. comparison.Strategies.Select(one =>
                        one.OutOfSample?.EmptySet is null ? Money(one.OutOfSample?.WorstCost) : "empty set"
                    ),
                ],
            ]
        );

        string[] Row(string name, Func<PlanningResult, string> cell) =>
            [name, .. comparison.Strategies.Select(one => one.Result is null ? "-" : cell(one.Result))];

        static string Each(PlanningResult result, Func<PeriodPlan, string> figure) =>
            string.Join(" / ", result.Plan.Periods.Select(figure));
    }

    public static TextTable Tests(Comparison comparison) =>
        new(
            ["Strategy", .. StudyTables.TestHeaders],
            comparison.Strategies.SelectMany(one =>
                (one.OutOfSample?.Tests ?? []).Select(string[] (test) => [one.Strategy, .. StudyTables.TestRow(test)])
            ),
            TextColumns: 2
        );

    /// <summary>The exact adoption by period: the mean over all trips, then the trips that grow most under any strategy.</summary>
    public static TextTable Diffusion(Comparison comparison)
    {
        var trips = comparison
            .Strategies.SelectMany(one => one.Result?.Adoption ?? [])
            .OrderByDescending(trip => trip.Exact.DefaultIfEmpty().Max())
            .Select(trip => trip.Trip)
            .Distinct()
            .Take(5);
        return new(
            ["Trip", .. comparison.Strategies.Select(one => one.Strategy)],
            [Row("Mean of all", _ => true), .. trips.Select(id => Row(id, trip => trip.Trip == id))]
        );

        string[] Row(string name, Func<TripAdoption, bool> counts) =>
            [
                name,
                .. comparison.Strategies.Select(one =>
                    one.Result?.Adoption.Where(counts).ToList() is { Count: > 0 } chosen
                        ? string.Join(
                            " / ",
                            chosen[0]
                                .Exact.Select(
                                    (_, p) =>
                                        Invariant(
                                            $"{100 * chosen.Average(trip => trip.Exact.ElementAtOrDefault(p)):0.00}"
                                        )
                                )
                        )
                        : "-"
                ),
            ];
    }

    public static TextTable Sweep(Sweep sweep) =>
        new(
            ["Traffic", "Incentive", "D³R cost", "D³R gap", "DR plan under D³R", "DR gap", "VD³RS"],
            sweep.Points.Select(
                string[] (point) =>
                    [
                        Short(point.Traffic),
                        Short(point.Incentive),
                        Money(point.D3r?.TotalCost),
                        GapOf(point.D3r),
                        Money(point.DrCostUnderD3r),
                        Gap(point.Value.DrGap),
                        Range(point.Value),
                    ]
            ),
            TextColumns: 0
        );

    public static string Describe(RobustValue value) =>
        value.Undefined is { } reason
            ? $"VD³RS is not defined. {reason}"
            : $"VD³RS is {Range(value)}: that much dearer is the DR plan under D³R than the D³R optimum. The range is what the D³R gap leaves open; "
                + $"the DR plan is one of those within {Gap(value.DrGap)} of the DR optimum, and another may give another value.";

    public static IEnumerable<string> Failures(Comparison comparison) =>
        from strategy in comparison.Strategies
        let reason = strategy.NoPlan ?? strategy.OutOfSample?.EmptySet
        where reason is not null
        select $"Strategy {strategy.Strategy}: {reason}";

    private static string Range(RobustValue value) =>
        value switch
        {
            { Undefined: RobustValue.EmptySet } => "empty set",
            { Undefined: not null } => "no plan",
            { AtMost: null } => $"at least {Percent(value.Share)}",
            _ => $"{Percent(value.Share)} to {Percent(value.AtMost)}",
        };

    private static string GapOf(PlanningResult? result) =>
        Gap(result?.Gap) + (result?.DualLimit is null ? "" : ", assumed");
}
