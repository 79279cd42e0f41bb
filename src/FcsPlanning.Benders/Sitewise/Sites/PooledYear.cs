namespace FcsPlanning.Benders;

/// <summary>A distribution, and the prices at which supply meets demand under it. Prices go by its scenarios, then by hour of the year.</summary>
/// <param name="Outlook">The distribution.</param>
/// <param name="PerStop">κ: what a stop is worth. It is at least 0, and at most the penalty for not serving it.</param>
/// <param name="FeederPerKwh">ρ: what energy is worth on a feeder. It is at most what the main grid charges.</param>
internal sealed record YearPrices(Outlook Outlook, double[][] PerStop, double[][] FeederPerKwh);

/// <summary>
/// All stations of a period added up into one, of the commonest kind, and sized against the worst distribution. It gives
/// the distribution to plan for and the prices of the bound. Neither needs it to be exact.
/// </summary>
internal static class PooledYear
{
    // Of the schedule's stations. Covering the roads forces most of them, and their solar and storage move the prices.
    private const double LeastShareOfStations = 0.9;

    // The worst cases of costs that grow with these powers of the traffic span those that a sized station can have.
    private static readonly int[] Convexities = [1, 4, 16];

    /// <summary>Null if no distribution meets the limits.</summary>
    /// <param name="year">The period.</param>
    /// <param name="flows">The flows.</param>
    /// <param name="schedule">A schedule, for the traffic and about the number of stations.</param>
    /// <param name="limits">By row of the period's ambiguity set.</param>
    /// <param name="solver">The solver.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static YearPrices? Solve(
        Year year,
        FlowTable flows,
        double[] schedule,
        double[] limits,
        ISolver solver,
        CancellationToken cancellationToken
    )
    {
        var problem = year.Problem;
        var set = problem.AmbiguitySets[year.Period];
        var stops = Enumerable
            .Range(0, problem.Scenarios)
            .Select(scenario => StopsOf(year, flows, scenario, schedule))
            .ToArray();
        if (
            LikelyScenarios(
                set,
                limits,
                [.. stops.Select(byLength => byLength.Sum(trips => trips.PerHour.Sum()))],
                solver
            )
            is not { } scenarios
        )
        {
            return null;
        }

        var model = new Model();
        var kind = SiteKind.Of(problem).FirstOrDefault(kind => kind.ConnectionsIn(year.Period).Length > 0);
        if (kind is null)
        {
            return null;
        }

        var sites = problem.Siting.Sites;
        var count = model.AddVariable(
            "stations",
            LeastShareOfStations * schedule.Skip(year.Period * sites).Take(sites).Sum(),
            sites
        );
        var station = new StationYear(model, year, kind, count);
        station.AddChargers(kind.ChargerRanges(problem.Service));
        station.AddConnections();
        var operations = Array.ConvertAll(scenarios, scenario =>
            Operate(model, year, station, stops[scenario], kind.Example.Site.HasBus)
        );
        var (worstCase, weights) = AddWorstCase(
            model,
            set,
            limits,
            scenarios,
            [.. operations.Select(operation => operation.Cost / problem.MoneyUnit)]
        );
        model.Minimize((year.Rent(kind.Example.Open.Asset) * count + station.Rent) / problem.MoneyUnit + worstCase);
        using var session = solver.Open(model);
        var solution = session.SolveWithRetry(SolveOptions.Default, cancellationToken).Required("the pooled stations");

        var probabilities = scenarios.Zip(weights.Select(solution.Dual)).ToDictionary();
        var outlook = Outlook.Of(
            Enumerable.Range(0, problem.Scenarios).Select(s => probabilities.GetValueOrDefault(s))
        );
        return new YearPrices(outlook, Prices(PerStop), Prices(FeederPerKwh));

        double PerStop(Operation operation, int h, double perUnit) =>
            Math.Clamp(solution.Dual(operation.Demand[h]) * perUnit, 0, year.UnservedPerVehicle);

        double FeederPerKwh(Operation operation, int h, double perUnit)
        {
            var surplus = operation.NoExport is { } rows ? Math.Max(0, solution.Dual(rows[h])) * perUnit / 1000 : 0;
            return year.EnergyPerKwh(year.Hours[h]) - surplus;
        }

        double[][] Prices(Func<Operation, int, double, double> price) =>
            [
                .. outlook.Scenarios.Select(
                    (scenario, j) =>
                        year
                            .Hours.Select(
                                (hour, h) =>
                                    price(
                                        operations[Array.IndexOf(scenarios, scenario)],
                                        h,
                                        problem.MoneyUnit / (outlook.Weights[j] * hour.PerYear)
                                    )
                            )
                            .ToArray()
                ),
            ];
    }

    /// <summary>The stops an hour that trips of each length need at the least.</summary>
    private static (int Stops, double[] PerHour)[] StopsOf(Year year, FlowTable flows, int scenario, double[] schedule)
    {
        var vehicles = flows.Vehicles(year.Period, scenario, schedule);
        return
        [
            .. Enumerable
                .Range(0, flows.Count)
                .Where(f => flows.FewestStops[f] > 0)
                .GroupBy(f => flows.FewestStops[f])
                .Select(alike =>
                {
                    var byProfile = alike
                        .AggregateBy(
                            f => year.Profiles[flows.Profile[f]],
                            0.0,
                            (sum, f) => sum + alike.Key * vehicles[f]
                        )
                        .ToList();
                    return (
                        alike.Key,
                        Array.ConvertAll(year.Hours, hour =>
                            byProfile.Sum(profile => profile.Value * hour[profile.Key])
                        )
                    );
                }),
        ];
    }

    private static int[]? LikelyScenarios(DistributionSet set, double[] limits, double[] traffic, ISolver solver)
    {
        using var search = new WorstCaseSearch(solver, set);
        var heaviest = Math.Max(traffic.Max(), Tolerances.LeastDivisor);
        var worstCases = Array.ConvertAll(Convexities, power =>
            search.Find(Array.ConvertAll(traffic, stops => Math.Pow(stops / heaviest, power)), limits)
        );
        return worstCases.Contains(null)
            ? null
            :
            [
                .. worstCases
                    .SelectMany(worst => worst!.Probabilities.Index().Where(s => s.Item > 0))
                    .Select(s => s.Index)
                    .Distinct()
                    .Order(),
            ];
    }

    private static Operation Operate(
        Model model,
        Year year,
        StationYear station,
        (int Stops, double[] PerHour)[] trips,
        bool isOnFeeder
    )
    {
        var arrivals = Array.ConvertAll(year.Hours, _ => model.AddVariable("arrivals"));
        var steps = station.Operate(h => arrivals[h], isOnFeeder);
        var cost = station.CostOf(steps, h => year.EnergyPerKwh(year.Hours[h]), year.UnservedPerVehicle);
        var demand = new Row[arrivals.Length];
        for (var h = 0; h < demand.Length; h++)
        {
            LinearExpression met = arrivals[h];
            foreach (var (stops, perHour) in double.IsFinite(year.LostPerTrip) ? trips : [])
            {
                var lostStops = model.AddVariable("lost_stops", 0, perHour[h]);
                met += lostStops;
                cost += year.Hours[h].PerYear * year.LostPerTrip / stops * lostStops;
            }

            demand[h] = model.Add("demand", met >= trips.Sum(alike => alike.PerHour[h]));
        }

        var problem = year.Problem;
        var growth = problem.Case.Horizon.LoadGrowth[year.Period + 1];
        return new Operation(cost, demand, NoExport: isOnFeeder ? [.. steps.Zip(year.Hours, ForbidExport)] : null);

        Row ForbidExport(StationStep step, Hour hour)
        {
            var otherLoadKw = Math.Max(0, growth * problem.Feeder.Buses.Sum(bus => bus.LoadKw * hour[bus.Profile]));
            return model.Add("no_export", -step.NetOutputKw / 1000 >= -otherLoadKw / 1000);
        }
    }

    /// <summary>The dual of the worst case over some scenarios, and for each of them the row whose dual is its probability.</summary>
    private static (LinearExpression Cost, Row[] Weights) AddWorstCase(
        Model model,
        DistributionSet set,
        double[] limits,
        int[] scenarios,
        LinearExpression[] costs
    )
    {
        var columns = set.IsFree.Select(_ => LinearExpression.Zero).ToArray();
        var worstCase = LinearExpression.Zero;
        foreach (var family in set.Families)
        {
            var dual = model.AddVariable("dual", family.IsEquation ? double.NegativeInfinity : 0);
            worstCase += family.Rows.Min(row => limits[row]) * dual;
            foreach (var (column, coefficient) in family.Terms.Terms)
            {
                columns[column] += coefficient * dual;
            }
        }

        for (var j = set.Scenarios; j < columns.Length; j++)
        {
            model.Add("own_column", set.IsFree[j] ? columns[j] == 0 : columns[j] >= 0);
        }

        return (
            worstCase,
            [.. scenarios.Select((scenario, k) => model.Add("worst_case", columns[scenario] >= costs[k]))]
        );
    }

    private sealed record Operation(LinearExpression Cost, Row[] Demand, Row[]? NoExport);
}
