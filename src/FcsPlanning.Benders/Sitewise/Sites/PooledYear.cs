namespace FcsPlanning.Benders;

/// <summary>A distribution, and the prices at which supply meets demand under it. Prices go by its scenarios, then by hour of the year.</summary>
/// <param name="Outlook">The distribution.</param>
/// <param name="PerStop">κ: what a stop is worth, with the class before the hour. It is at least 0, and at most the penalty for not serving it.</param>
/// <param name="FeederPerKwh">ρ: what energy is worth on a feeder. It is at most what the main grid charges.</param>
internal sealed record YearPrices(Outlook Outlook, double[][][] PerStop, double[][] FeederPerKwh);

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
                [.. stops.Select(byLength => byLength.Sum(trips => trips.Class.ChargeKwh * trips.PerHour.Sum()))],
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

        var (count, pools) = AddCounts(model, year, schedule);
        var station = new StationYear(model, year, kind, count);
        station.AddChargers(pools);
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
        var byClass = problem
            .Classes.Select(vehicles => Prices((operation, h, perUnit) => PerStop(operation, vehicles, h, perUnit)))
            .ToList();
        double[][][] perStop = [.. outlook.Scenarios.Select((_, j) => byClass.Select(prices => prices[j]).ToArray())];
        return new YearPrices(outlook, perStop, Prices(FeederPerKwh));

        double PerStop(Operation operation, VehicleClass vehicles, int h, double perUnit) =>
            Math.Clamp(
                solution.Dual(operation.Demand[vehicles.Number][h]) * perUnit,
                0,
                year.UnservedPerVehicle(vehicles)
            );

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

    /// <summary>How many stations there are, and by class how many of them have its pool open.</summary>
    private static (Variable Stations, Variable[] Pools) AddCounts(Model model, Year year, double[] schedule)
    {
        var siting = year.Problem.Siting;
        var scheduled = schedule.Skip(year.Period * siting.Pools).Take(siting.Pools).Chunk(siting.Sites);
        Variable[] pools =
        [
            .. scheduled.Select(open => model.AddVariable("pools", LeastShareOfStations * open.Sum(), siting.Sites)),
        ];
        if (pools.Length == 1)
        {
            return (pools[0], pools);
        }

        var stations = model.AddVariable("stations", 0, siting.Sites);
        model.Add("pool_needs_station", pools, open => open <= stations);
        return (stations, pools);
    }

    /// <summary>The stops an hour that trips of each class and length need at the least.</summary>
    private static LikeTrips[] StopsOf(Year year, FlowTable flows, int scenario, double[] schedule)
    {
        var vehicles = flows.Vehicles(year.Period, scenario, schedule);
        var drivable = Enumerable.Range(0, flows.Count).Where(f => flows.FewestStops[f] > 0);
        return [.. drivable.GroupBy(f => (year.Streams[flows.Stream[f]].Class, Stops: flows.FewestStops[f]), AddUp)];

        LikeTrips AddUp((VehicleClass Class, int Stops) kind, IEnumerable<int> alike)
        {
            var stopsPerDay = new double[year.Streams.Length];
            foreach (var f in alike)
            {
                stopsPerDay[flows.Stream[f]] += kind.Stops * vehicles[f];
            }

            return new LikeTrips(
                kind.Class,
                kind.Stops,
                Array.ConvertAll(year.Hours, hour => year.Arrivals(kind.Class, hour, stopsPerDay))
            );
        }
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

    private static Operation Operate(Model model, Year year, StationYear station, LikeTrips[] trips, bool isOnFeeder)
    {
        var problem = year.Problem;
        Variable[][] arrivals =
        [
            .. problem.Classes.Select(_ => Array.ConvertAll(year.Hours, _ => model.AddVariable("arrivals"))),
        ];
        var steps = station.Operate((vehicles, h) => arrivals[vehicles.Number][h], isOnFeeder);
        var cost = station.CostOf(steps, h => year.EnergyPerKwh(year.Hours[h]), year.UnservedPerVehicle);
        Row[][] demand =
        [
            .. problem.Classes.Select(vehicles => year.Hours.Select((_, h) => AddDemand(vehicles, h)).ToArray()),
        ];
        var growth = problem.Case.Horizon.LoadGrowth[year.Period + 1];
        return new Operation(cost, demand, NoExport: isOnFeeder ? [.. steps.Zip(year.Hours, ForbidExport)] : null);

        Row AddDemand(VehicleClass vehicles, int h)
        {
            var own = Array.FindAll(trips, alike => alike.Class == vehicles);
            LinearExpression met = arrivals[vehicles.Number][h];
            foreach (var (_, stops, perHour) in double.IsFinite(year.LostPerTrip) ? own : [])
            {
                var lostStops = model.AddVariable("lost_stops", 0, perHour[h]);
                met += lostStops;
                cost += year.Hours[h].PerYear * year.LostPerTrip / stops * lostStops;
            }

            return model.Add("demand", met >= own.Sum(alike => alike.PerHour[h]));
        }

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

    private sealed record LikeTrips(VehicleClass Class, int Stops, double[] PerHour);

    private sealed record Operation(LinearExpression Cost, Row[][] Demand, Row[]? NoExport);
}
