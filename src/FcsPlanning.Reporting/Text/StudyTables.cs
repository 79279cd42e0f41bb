using static FcsPlanning.Reporting.Figures;

namespace FcsPlanning.Reporting;

/// <summary>The tables of one plan that both the command line and the report show.</summary>
internal static class StudyTables
{
    public static readonly string[] TestHeaders =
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
        var classes = stations
            .SelectMany(station => station.ChargersFor?.Keys ?? [])
            .Distinct()
            .Order(StringComparer.Ordinal);
        List<(string, Func<StationPlan, double?>)> sizes =
        [
            ("Chargers", station => station.Chargers),
            .. classes.Select(
                (string, Func<StationPlan, double?>) (name) =>
                    ($"Chargers for {name}", station => station.ChargersOf(name) ?? 0)
            ),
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

    public static TextTable Extremes(Assessment assessment)
    {
        (string Name, GridProfile Grid)[] runs =
        [
            ("As planned", assessment.Planned),
            ("As planned, AC", assessment.Ac.Grid),
            ("Limits lifted", assessment.Stressed),
        ];
        var rows = runs.SelectMany(run =>
            run.Grid.Buses.GroupBy(bus => bus.Period).Select(period => ExtremesRow(run.Name, period, run.Grid.Lines))
        );
        return new(
            ["Operation", "Period", "Lowest voltage, p.u.", "Highest voltage, p.u.", "Highest line loading"],
            rows
        );
    }

    private static string[] ExtremesRow(string run, IGrouping<int, BusVoltage> period, IEnumerable<LineLoading> lines)
    {
        var lowest = period.MinBy(bus => bus.LowestPu.Least)!;
        var fullest = lines
            .Where(line => line.Period == period.Key && line.Loading is not null)
            .MaxBy(line => line.Loading!.Most);
        return
        [
            run,
            Whole(period.Key),
            Invariant($"{lowest.LowestPu.Least:0.0000} (bus {lowest.Bus})"),
            Invariant($"{period.Max(bus => bus.HighestPu.Most):0.0000}"),
            fullest is null ? "no limits" : $"{Percent(fullest.Loading!.Most)} (line {fullest.Line})",
        ];
    }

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

    public static T[] OnlyIf<T>(bool isWanted, T item) => isWanted ? [item] : [];

    public static string[] TestRow(DistributionTest test) =>
        [
            test.Distribution,
            Money(test.TotalCost),
            test.Distribution == "RGD" ? $"{Money(test.CostRange.Low)} to {Money(test.CostRange.High)}" : "",
            Served(test.Overall.ServedShare),
            Whole(test.Overall.ShedKwh),
        ];
}
