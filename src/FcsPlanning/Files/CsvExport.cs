using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>Writes tidy CSV tables into a folder: one row per observation, units in the headers, and names that no spreadsheet takes for a formula.</summary>
public static class CsvExport
{
    private const string Service = "period,day,hour,operatingCost,servedKwh,unservedKwh,servedShare,shedKwh,lostTrips";

    /// <summary>Writes <c>stations</c>, <c>chargers</c>, <c>detours</c>, <c>margins</c>, <c>upgrades</c>, <c>assets</c>, <c>coverage</c>, <c>costs</c>, <c>adoption</c>, <c>worst-case</c> and <c>convergence</c>.</summary>
    public static void Save(PlanningResult result, string folder) => SaveResults(folder, "", [([], result)]);

    /// <summary>Writes <c>out-of-sample</c>, <c>service</c>, <c>voltages</c>, <c>loadings</c>, <c>losses</c> and <c>violations</c>.</summary>
    public static void Save(Assessment assessment, string folder)
    {
        ArgumentNullException.ThrowIfNull(assessment);
        SaveTests(folder, "", [([], assessment.OutOfSample)]);
        (string Name, GridProfile Grid)[] runs =
        [
            ("planned", assessment.Planned),
            ("stressed", assessment.Stressed),
            ("ac", assessment.Ac.Grid),
        ];
        Write(
            folder,
            "voltages",
            "run,period,bus,extreme,leastPu,medianPu,mostPu",
            runs.SelectMany(run =>
                run.Grid.Buses.SelectMany(bus =>
                    new object?[][]
                    {
                        [run.Name, bus.Period, bus.Bus, "lowest", .. Cells(bus.LowestPu)],
                        [run.Name, bus.Period, bus.Bus, "highest", .. Cells(bus.HighestPu)],
                    }
                )
            )
        );
        Write(
            folder,
            "loadings",
            "run,period,line,leastPeakKw,medianPeakKw,mostPeakKw,leastLoading,medianLoading,mostLoading",
            runs.SelectMany(run =>
                run.Grid.Lines.Select(
                    object?[] (line) =>
                        [run.Name, line.Period, line.Line, .. Cells(line.PeakKw), .. Cells(line.Loading)]
                )
            )
        );
        Write(
            folder,
            "losses",
            "period,leastKwhPerYear,medianKwhPerYear,mostKwhPerYear",
            assessment.Ac.LossKwhPerYear.Select(object?[] (loss, p) => [p + 1, .. Cells(loss)])
        );
        Write(
            folder,
            "violations",
            "period,kind,item,limit,value,scenario,day,hour,hoursPerYear",
            assessment.Ac.Violations.Select(
                object?[] (one) =>
                    [
                        one.Period,
                        one.Kind,
                        one.Item,
                        one.Limit,
                        one.Value,
                        one.Scenario,
                        one.Day,
                        one.Hour,
                        one.HoursPerYear,
                    ]
            )
        );
    }

    /// <summary>Writes <c>compliance</c> and <c>gaps</c>.</summary>
    public static void Save(Compliance compliance, string folder)
    {
        ArgumentNullException.ThrowIfNull(compliance);
        Write(
            folder,
            "compliance",
            "rule,period,isDue,roadKm,share,shareOfWholeRoads",
            compliance.Rules.Select(
                object?[] (rule) =>
                    [rule.Rule, rule.Period, rule.IsDue, rule.RoadKm, rule.Share, rule.ShareOfWholeRoads]
            )
        );
        Write(
            folder,
            "gaps",
            "rule,period,from,to,fromKm,toKm,km",
            compliance.Rules.SelectMany(rule =>
                rule.Gaps.Select(
                    object?[] (gap) => [rule.Rule, rule.Period, gap.From, gap.To, gap.FromKm, gap.ToKm, gap.Km]
                )
            )
        );
    }

    /// <summary>Writes <c>operation</c>.</summary>
    public static void Save(DayOperation operation, string folder)
    {
        ArgumentNullException.ThrowIfNull(operation);
        Write(
            folder,
            "operation",
            "period,scenario,day,station,hour,servedPerHour,unservedPerHour,chargingKw,solarKw,curtailedKw,storageInKw,storageOutKw,storageKwh,gridKw,simultaneousKw,needlessKw",
            operation.Stations.SelectMany(station =>
                station.Steps.Select(
                    object?[] (step) =>
                        [
                            operation.Period,
                            operation.Scenario,
                            operation.Day,
                            station.Node,
                            step.Hour,
                            step.ServedPerHour,
                            step.UnservedPerHour,
                            step.ChargingKw,
                            step.SolarKw,
                            step.CurtailedKw,
                            step.StorageInKw,
                            step.StorageOutKw,
                            step.StorageKwh,
                            step.GridKw,
                            step.SimultaneousKw,
                            step.NeedlessKw,
                        ]
                )
            )
        );
    }

    /// <summary>Writes the tables of a result and of its out-of-sample tests, each with a column for the strategy.</summary>
    public static void Save(Comparison comparison, string folder)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        SaveResults(
            folder,
            "strategy,",
            [
                .. comparison
                    .Strategies.Where(one => one.Result is not null)
                    .Select(one => (new object?[] { one.Strategy }, one.Result!)),
            ]
        );
        SaveTests(
            folder,
            "strategy,",
            [
                .. comparison
                    .Strategies.Where(one => one.OutOfSample is not null)
                    .Select(one => (new object?[] { one.Strategy }, one.OutOfSample!)),
            ]
        );
    }

    /// <summary>Writes <c>sweep</c>.</summary>
    public static void Save(Sweep sweep, string folder)
    {
        ArgumentNullException.ThrowIfNull(sweep);
        Write(
            folder,
            "sweep",
            "traffic,incentive,d3rCost,d3rBound,drCost,drGap,drCostUnderD3r,vd3rs,vd3rsAtMost,undefined",
            sweep.Points.Select(
                object?[] (point) =>
                    [
                        point.Traffic,
                        point.Incentive,
                        point.D3r?.TotalCost,
                        point.D3r?.LowerBound,
                        point.Dr?.TotalCost,
                        point.Value.DrGap,
                        point.DrCostUnderD3r,
                        point.Value.Share,
                        point.Value.AtMost,
                        point.Value.Undefined,
                    ]
            )
        );
    }

    private static void SaveResults(string folder, string keys, List<(object?[] Key, PlanningResult Result)> results)
    {
        Table("stations", "period,node,chargers,solarKw,storageKwh,substationKva,connectionKw,contractedKw", result =>
            result.Plan.Periods.SelectMany(period =>
                period.Stations.Select(
                    object?[] (station) =>
                        [
                            period.Period,
                            station.Node,
                            station.Chargers,
                            station.SolarKw,
                            station.StorageKwh,
                            station.SubstationKva,
                            station.ConnectionKw,
                            station.ContractedKw,
                        ]
                )
            )
        );
        Table("chargers", "period,node,vehicle,chargers", result =>
            from period in result.Plan.Periods
            from station in period.Stations
            from vehicle in (station.ChargersFor?.Keys ?? []).Prepend(null)
            select new object?[] { period.Period, station.Node, vehicle, station.ChargersOf(vehicle) }
        );
        Table("detours", "period,tripsPerYear,share,extraKmPerYear,forcedShare", result =>
            (result.Detours ?? []).Select(
                object?[] (one) => [one.Period, one.TripsPerYear, one.Share, one.ExtraKmPerYear, one.ForcedShare]
            )
        );
        Table("margins", "line,kw,kvar", result =>
            (result.AcSafety?.Margins.Lines ?? []).Select(object?[] (margin) => [margin.Line, margin.Kw, margin.Kvar])
        );
        Table("upgrades", "period,line", result =>
            result.Plan.Periods.SelectMany(period =>
                period.UpgradedLines.Select(object?[] (line) => [period.Period, line])
            )
        );
        Table("assets", "period,name,place,amount", result =>
            result.Plan.Periods.SelectMany(period =>
                (period.Assets ?? []).Select(
                    object?[] (asset) => [period.Period, asset.Name, asset.Place, asset.Amount]
                )
            )
        );
        Table("coverage", "period,coverage", result => result.Coverage.Select(object?[] (share, p) => [p + 1, share]));
        Table("costs", "part,cost", result => result.Costs.Parts().Select(object?[] (part) => [part.Name, part.Cost]));
        Table("adoption", "trip,period,exact,linear", result =>
            result.Adoption.SelectMany(trip =>
                trip.Exact.Zip(trip.Linear)
                    .Select(object?[] (share, p) => [trip.Trip, p + 1, share.First, share.Second])
            )
        );
        Table("worst-case", "period,scenario,probability,yearlyOperatingCost", result =>
            result.WorstCase.SelectMany(period =>
                period
                    .Probabilities.Zip(period.YearlyOperatingCosts)
                    .Select(object?[] (scenario, s) => [period.Period, s + 1, scenario.First, scenario.Second])
            )
        );
        Table("convergence", "seconds,lowerBound,upperBound", result =>
            result.Convergence.Select(object?[] (now) => [now.Seconds, now.LowerBound, now.UpperBound])
        );

        void Table(string name, string headers, Func<PlanningResult, IEnumerable<object?[]>> rows) =>
            Write(
                folder,
                name,
                keys + headers,
                results.SelectMany(one => rows(one.Result).Select(object?[] (row) => [.. one.Key, .. row]))
            );
    }

    private static void SaveTests(string folder, string keys, List<(object?[] Key, OutOfSample Tests)> plans)
    {
        var tests = plans.SelectMany(plan => plan.Tests.Tests.Select(test => (plan.Key, Test: test))).ToList();
        Write(
            folder,
            "out-of-sample",
            keys + "distribution,totalCost,lowestCost,highestCost,servedShare,shedKwhPerYear,lostTripsPerYear",
            tests.Select(
                object?[] (one) =>
                    [
                        .. one.Key,
                        one.Test.Distribution,
                        one.Test.TotalCost,
                        one.Test.CostRange.Low,
                        one.Test.CostRange.High,
                        one.Test.Overall.ServedShare,
                        one.Test.Overall.ShedKwh,
                        one.Test.Overall.LostTrips,
                    ]
            )
        );
        Write(
            folder,
            "service",
            $"{keys}distribution,{Service}",
            tests.SelectMany(one =>
                one.Test.Hours.Select(
                    object?[] (hour) =>
                        [
                            .. one.Key,
                            one.Test.Distribution,
                            hour.Period,
                            hour.Day,
                            hour.Hour,
                            hour.OperatingCost,
                            hour.ServedKwh,
                            hour.UnservedKwh,
                            hour.ServedShare,
                            hour.ShedKwh,
                            hour.LostTrips,
                        ]
                )
            )
        );
    }

    private static object?[] Cells(Spread? spread) => [spread?.Least, spread?.Median, spread?.Most];

    private static void Write(string folder, string name, string headers, IEnumerable<object?[]> rows) =>
        CsvFile.Write(folder, name + ".csv", headers.Split(','), rows);
}
