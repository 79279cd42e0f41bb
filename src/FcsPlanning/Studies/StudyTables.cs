using static FcsPlanning.Figures;

namespace FcsPlanning;

/// <summary>A table for people. Its first <paramref name="TextColumns"/> columns are text, and the rest figures.</summary>
internal sealed record TextTable(string[] Headers, IEnumerable<string[]> Rows, int TextColumns = 1);

/// <summary>The tables that both the command line and the report show.</summary>
internal static class StudyTables
{
    private static readonly string[] TestHeaders =
    [
        "Distribution",
        "Expected cost",
        "Range over draws",
        "EVs served",
        "Load shed, kWh a year",
    ];

    /// <summary>The sizes of a station that a plan has any use for.</summary>
    public static List<(string Header, Func<StationPlan, double?> Amount)> Sizes(Plan plan)
    {
        var stations = plan.Periods.SelectMany(period => period.Stations).ToList();
        List<(string, Func<StationPlan, double?>)> sizes =
        [
            ("Chargers", station => station.Chargers),
            ("Solar, kW", station => station.SolarKw),
            ("Storage, kWh", station => station.StorageKwh),
        ];
        if (
            stations.Count == 0
            || stations.Exists(station => station.ConnectionKw is null || station.SubstationKva > 0)
        )
        {
            sizes.Add(("Substation, kVA", station => station.SubstationKva));
        }

        if (stations.Exists(station => station.ConnectionKw is not null))
        {
            sizes.Add(("Connection, kW", station => station.ConnectionKw));
        }

        if (stations.Exists(station => station.ContractedKw is not null))
        {
            sizes.Add(("Contracted, kW", station => station.ContractedKw));
        }

        return sizes;
    }

    public static TextTable Stations(Plan plan)
    {
        var sizes = Sizes(plan);
        return new(
            ["Period", "Station", .. sizes.Select(size => size.Header.Replace(",", "", StringComparison.Ordinal))],
            plan.Periods.SelectMany(period =>
                period.Stations.Select(
                    string[] (station) =>
                        [
                            Whole(period.Period),
                            station.Node,
                            .. sizes.Select(size => size.Amount(station) is { } amount ? Whole(amount) : "-"),
                        ]
                )
            ),
            TextColumns: 2
        );
    }

    public static TextTable Tests(OutOfSample tests) => new(TestHeaders, tests.Tests.Select(TestRow));

    public static TextTable ByPeriod(OutOfSample tests)
    {
        var losesTrips = tests.Tests.Any(test => test.Overall.LostTrips > 0);
        return new(
            [
                "Distribution",
                "Period",
                "Operating cost a year",
                "EVs served",
                "Load shed, kWh a year",
                .. OnlyIf(losesTrips, "Trips lost a year"),
            ],
            tests.Tests.SelectMany(test =>
                test.Periods.Select(
                    string[] (year) =>
                        [
                            test.Distribution,
                            Whole(year.Period ?? 0),
                            Money(year.OperatingCost),
                            Percent(year.ServedShare),
                            Whole(year.ShedKwh),
                            .. OnlyIf(losesTrips, Whole(year.LostTrips)),
                        ]
                )
            )
        );
    }

    public static TextTable Extremes(Assessment assessment) =>
        new(
            ["Operation", "Period", "Lowest voltage, p.u.", "Highest voltage, p.u.", "Highest line loading"],
            new (string Name, GridProfile Grid)[]
            {
                ("As planned", assessment.Planned),
                ("As planned, AC", assessment.Ac.Grid),
                ("Limits lifted", assessment.Stressed),
            }.SelectMany(run =>
                run.Grid.Buses.GroupBy(bus => bus.Period)
                    .Select(
                        string[] (period) =>
                        {
                            var lowest = period.MinBy(bus => bus.LowestPu.Least)!;
                            var fullest = run
                                .Grid.Lines.Where(line => line.Period == period.Key && line.Loading is not null)
                                .MaxBy(line => line.Loading!.Most);
                            return
                            [
                                run.Name,
                                Whole(period.Key),
                                Invariant($"{lowest.LowestPu.Least:0.0000} (bus {lowest.Bus})"),
                                Invariant($"{period.Max(bus => bus.HighestPu.Most):0.0000}"),
                                fullest is null
                                    ? "no limits"
                                    : $"{Percent(fullest.Loading!.Most)} (line {fullest.Line})",
                            ];
                        }
                    )
            )
        );

    public static TextTable Losses(AcCheck check) =>
        new(
            ["Period", "Lowest scenario", "Median", "Highest"],
            check.LossKwhPerYear.Select(
                string[] (loss, p) => [Whole(p + 1), Whole(loss.Least), Whole(loss.Median), Whole(loss.Most)]
            )
        );

    public static TextTable Violations(IEnumerable<Violation> violations) =>
        new(
            ["Period", "Limit broken", "Worst moment", "Limit", "Worst value", "Hours a year"],
            violations.Select(
                string[] (one) =>
                    [
                        Whole(one.Period),
                        one.Kind switch
                        {
                            GridLimit.LowVoltage => $"low voltage at bus {one.Item}, p.u.",
                            GridLimit.HighVoltage => $"high voltage at bus {one.Item}, p.u.",
                            GridLimit.ActiveFlow => $"flow on line {one.Item}, kW",
                            GridLimit.ReactiveFlow => $"flow on line {one.Item}, kvar",
                            _ => "voltage collapse, at a load in kW",
                        },
                        $"scenario {one.Scenario}, {one.Day}, {Clock(one.Hour)}",
                        one.Kind == GridLimit.Collapse ? "-" : Short(one.Limit),
                        one.Kind <= GridLimit.HighVoltage
                            ? Invariant($"{one.Value:0.00000}")
                            : Invariant($"{one.Value:N1}"),
                        Whole(one.HoursPerYear),
                    ]
            ),
            TextColumns: 3
        );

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
                    Each(result, period => Whole(period.Stations.Select(station => station.Chargers).Sum()))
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
                .. OnlyIf(
                    comparison.Strategies.Any(one => one.Result?.Coverage.Any(share => share < 1) == true),
                    Row("Coverage", result => string.Join(" / ", result.Coverage.Select(Figures.Coverage)))
                ),
                .. parts.Select(name =>
                    Row(name, result => Money(result.Costs.Parts().FirstOrDefault(part => part.Name == name).Cost))
                ),
                Row("Total in its own model", result => Money(result.TotalCost)),
                Row("Gap", result => Gap(result.Gap) + (result.DualLimit is null ? "" : ", assumed")),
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
            ["Strategy", .. TestHeaders],
            comparison.Strategies.SelectMany(one =>
                (one.OutOfSample?.Tests ?? []).Select(string[] (test) => [one.Strategy, .. TestRow(test)])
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
                        Gap(point.D3r?.Gap),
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

    private static T[] OnlyIf<T>(bool isWanted, T item) => isWanted ? [item] : [];

    private static string Range(RobustValue value) =>
        value.Undefined is { } reason
            ? reason == RobustValue.EmptySet
                ? "empty set"
                : "no plan"
            : value.AtMost is null
                ? $"at least {Percent(value.Share)}"
                : $"{Percent(value.Share)} to {Percent(value.AtMost)}";

    private static string[] TestRow(DistributionTest test) =>
        [
            test.Distribution,
            Money(test.TotalCost),
            test.Distribution == "RGD" ? $"{Money(test.CostRange.Low)} to {Money(test.CostRange.High)}" : "",
            Invariant($"{Math.Floor(1e5 * test.Overall.ServedShare + 1e-6) / 1e3:0.000}%"),
            Whole(test.Overall.ShedKwh),
        ];
}
