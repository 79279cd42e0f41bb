namespace FcsPlanning.Modeling;

/// <summary>Turns any plan, ours or typed, into a first-stage point, and says all that is wrong with it.</summary>
internal sealed class PlanPoint
{
    private const double Tolerance = 1e-4;

    private readonly PlanningProblem problem;
    private readonly FirstStage first;
    private readonly double[] point;
    private readonly FaultList faults = [];

    private PlanPoint(PlanningProblem problem) =>
        (this.problem, first, point) = (problem, problem.FirstStage, new double[problem.FirstStage.PointSize]);

    /// <exception cref="InputException">The plan breaks a rule of the case.</exception>
    public static double[] Of(PlanningProblem problem, Plan plan, ISolver solver)
    {
        var result = new PlanPoint(problem);
        result.Place(plan);
        result.faults.ThrowIfAny();
        for (var p = 0; p < problem.Periods; p++)
        {
            result.Check(p);
        }

        result.faults.ThrowIfAny();
        result.Derive(solver);
        return result.point;
    }

    /// <summary>The plan's amounts wherever the case has a place for them, unchecked.</summary>
    public static double[] Loosely(PlanningProblem problem, Plan plan)
    {
        var result = new PlanPoint(problem);
        result.Place(plan);
        return result.point;
    }

    private void Place(Plan plan)
    {
        var numbers = plan.Periods.Select(period => period.Period).Order().ToList();
        if (!numbers.SequenceEqual(first.Stage.Periods))
        {
            faults.Add(
                "plan",
                Invariant(
                    $"It lists the periods [{string.Join(", ", numbers)}], but the case has {problem.Periods}. List each once, from 1, with all that stands in it."
                )
            );
        }

        foreach (var period in plan.Periods.Where(period => period.Period >= 1 && period.Period <= problem.Periods))
        {
            var p = period.Period - 1;
            faults.Unique(
                $"plan, period {p + 1}, station",
                period.Stations.Select(station => station.Node),
                "Keep one."
            );
            foreach (
                var station in period.Stations.Where(station =>
                    Set(
                        AssetNames.Station,
                        station.Node,
                        p,
                        1,
                        $"The case has no site '{station.Node}'. Use a node listed under sites."
                    )
                )
            )
            {
                Set(AssetNames.Chargers, station.Node, p, station.Chargers);
                Set(AssetNames.Solar, station.Node, p, station.SolarKw);
                Set(AssetNames.Storage, station.Node, p, station.StorageKwh);
                Set(AssetNames.Substation, station.Node, p, station.SubstationKva);
                PlaceSupply(station, p);
            }

            foreach (var line in period.UpgradedLines)
            {
                Set(
                    AssetNames.LineUpgrade,
                    line,
                    p,
                    1,
                    $"The case has no line '{line}' that can be upgraded. Use an id from grid.lines, and give grid.upgrade."
                );
            }

            foreach (var asset in period.Assets ?? [])
            {
                Set(
                    asset.Name,
                    asset.Place,
                    p,
                    asset.Amount,
                    $"There is no asset '{asset.Name}' at '{asset.Place}'. Evaluate the plan with the component that adds it."
                );
            }
        }
    }

    private void PlaceSupply(StationPlan station, int p)
    {
        var item = $"plan, period {p + 1}, station '{station.Node}'";
        var supply = first.Stage.SupplyOf(station.Node);
        if (
            Array.Find(supply.Connections, connection =>
                Math.Abs(connection.Kw - station.ConnectionKw ?? double.NaN) <= Tolerance
            ) is
            { } held
        )
        {
            supply.Hold(held, point, p);
        }
        else if (supply.Connections.Length > 0)
        {
            var sizes = string.Join(", ", supply.Connections.Select(connection => Invariant($"{connection.Kw}")));
            faults.Add(item, $"It must hold one of its site's connections. Set connectionKw to one of: {sizes}.");
        }
        else if (station.ConnectionKw > 0)
        {
            faults.Add(
                item,
                "It holds a connection, but its site has none to choose from. Remove connectionKw, or add connections to the case."
            );
        }

        if (supply.ContractedMw is not { } contracted)
        {
            return;
        }

        if (station.ContractedKw is null)
        {
            faults.Add(
                item,
                "The case has a demand charge, so it needs a contract. Set contractedKw to the most that it may draw."
            );
        }

        faults.Within($"{item}, contractedKw", station.ContractedKw, -Tolerance);
        point[contracted[p].Index] = Math.Max(0, station.ContractedKw ?? 0) / 1000;
    }

    private bool Set(string asset, string place, int period, double amount, string ifUnknown = "")
    {
        if (first.Stage.TryFind(asset, place) is not { } stock)
        {
            faults.Add($"plan, period {period + 1}", ifUnknown);
            return false;
        }

        point[stock.Variables[period].Index] = amount / stock.Scale;
        return true;
    }

    private void Check(int p)
    {
        var connectionSteps = first.Stations.SelectMany(station => station.Supply.Steps);
        foreach (var stock in first.Stage.Stocks.Except(connectionSteps))
        {
            CheckStock(stock, p);
        }

        foreach (var station in first.Stations)
        {
            CheckStation(station, p);
            CheckConnection(station, p);
        }

        CheckCoverage(p);

        if (
            problem.Case.Horizon.CapitalBudget?[p + 1] is { } budget
            && first.Capital(p).ToForm().ValueAt(point) is var spent
            && spent > budget + 1e-5 * problem.MoneyUnit + 1e-8 * budget
        )
        {
            faults.Add(
                $"plan, period {p + 1}",
                Invariant(
                    $"Its new assets cost {spent:N0}, above the capital budget of {budget:N0}. Build less in this period, or raise horizon.capitalBudget."
                )
            );
        }
    }

    private void CheckCoverage(int p)
    {
        var coverage = problem.Siting.Coverage;
        var item = $"plan, period {p + 1}";
        Predicate<int> isOpen = site => first.Stations[site].Open.AmountAt(point, p) == 1;
        if (coverage.IsComplete)
        {
            // A station that closes later is a fault of its own.
            foreach (var routed in p == 0 ? problem.Traffic.Trips : [])
            {
                foreach (var set in routed.CoverSets.Where(set => !Array.Exists(set, isOpen)))
                {
                    faults.Add(
                        item,
                        $"Trip '{routed.Trip.Id}' cannot be driven. Open a station at one of: {string.Join(", ", set.Select(site => first.Stations[site].Site.Node))}."
                    );
                }
            }
        }
        else if (!coverage.IsMet(p, isOpen))
        {
            faults.Add(
                item,
                Invariant(
                    $"Its coverage is {Coverage.InWords(coverage.Of(isOpen))}, below the {coverage.Least(p)} of horizon.minCoverage. "
                ) + $"Lower that, or open stations for these trips: {coverage.TripsInTheWay(isOpen)}."
            );
        }
    }

    private void CheckConnection(StationStocks station, int p)
    {
        var item = $"plan, period {p + 1}, station '{station.Site.Node}'";
        var held = station.Supply.HeldAt(point, p);
        if (held?.AvailableFrom > p + 1)
        {
            faults.Add(
                item,
                Invariant(
                    $"The connection of {held.Kw} kW is not available before period {held.AvailableFrom}. Choose another, or open the station later."
                )
            );
        }

        if (p > 0 && station.Supply.HeldAt(point, p - 1) is { } before && held?.Kw < before.Kw)
        {
            faults.Add(
                item,
                Invariant(
                    $"Its connection falls from {before.Kw} to {held.Kw} kW, but none ever shrinks. Keep the larger one."
                )
            );
        }
    }

    private void CheckStock(AssetStock stock, int p)
    {
        var (asset, amount) = (stock.Asset, stock.AmountAt(point, p));
        var item = $"plan, period {p + 1}, {asset.Name} at '{asset.Place}'";
        var before = p == 0 ? asset.Existing : stock.AmountAt(point, p - 1);
        // A larger substation than any charger needs is wasteful, but allowed.
        var most = asset.Name == AssetNames.Substation ? FaultList.Huge : asset.Max;
        if (!(amount >= -Tolerance && amount <= most + Tolerance))
        {
            faults.Within(item, amount, 0, most);
        }
        else if (amount < before - Tolerance)
        {
            faults.Add(
                item,
                Invariant(
                    $"It falls from {before} to {amount}, but nothing is ever taken down. List all that stands in each period, not only what is new."
                )
            );
        }
        else
        {
            point[stock.Variables[p].Index] = Math.Clamp(amount, 0, most) / stock.Scale;
        }
    }

    private void CheckStation(StationStocks station, int p)
    {
        var item = $"plan, period {p + 1}, station '{station.Site.Node}'";
        var (open, chargers, design) = (
            station.Open.AmountAt(point, p) == 1,
            station.Chargers.AmountAt(point, p),
            station.Design
        );
        if (open ? p + 1 < station.Site.AvailableFrom : p + 1 >= station.Site.ForcedFrom)
        {
            faults.Add(
                item,
                open
                    ? $"The site is not available before period {station.Site.AvailableFrom}. Open it later."
                    : $"The site is forced from period {station.Site.ForcedFrom}. List a station there."
            );
        }

        if (open && chargers < design.Charger.Min)
        {
            faults.Within($"{item}, chargers", chargers, design.Charger.Min, design.Charger.Max);
        }

        var needed = design.SubstationFor(chargers);
        if (needed > 0 && station.Substation.AmountAt(point, p) < needed - Tolerance)
        {
            faults.Add(
                item,
                Invariant(
                    $"Its {chargers} chargers need {needed} kVA beyond the spare capacity. Set substationKva to at least that."
                )
            );
        }
    }

    private void Derive(ISolver solver)
    {
        if (problem.Formulation.Investments.Count > 0)
        {
            CompleteComponents(solver);
        }

        foreach (var station in first.Stations)
        {
            for (var p = 0; p < problem.Periods; p++)
            {
                point[station.Capacity[p].Index] =
                    station.Open.AmountAt(point, p)
                    * problem.Service.VehiclesPerHour(station.Chargers.AmountAt(point, p));
            }
        }

        first.Stops.Hold(point);
    }

    // A plan lists assets only, so the components' other variables take their cheapest values.
    private void CompleteComponents(ISolver solver)
    {
        var model = first.Model.Copy();
        var contracts = first.Stations.SelectMany(station => station.Supply.ContractedMw ?? []);
        var assets = first
            .Stage.Stocks.SelectMany(stock => stock.Variables)
            .Concat(contracts)
            .Select(variable => variable.Index)
            .ToHashSet();
        foreach (var column in assets)
        {
            model.Variables[column].SetBounds(point[column], point[column]);
        }

        // Plans are rounded to six decimals, which a tight row must forgive.
        foreach (var row in model.Rows)
        {
            var slack = row
                .Terms.Terms.Where(term => assets.Contains(term.Column) && !model.Variables[term.Column].IsInteger)
                .Sum(term => 1e-6 * Math.Abs(term.Coefficient));
            row.SetBounds(row.Lower - slack, row.Upper + slack);
        }

        var solution = solver.Solve(model, new SolveOptions { RelativeGap = 0 });
        if (solution.Status == SolveStatus.Infeasible)
        {
            var broken = model.Rows.FirstOrDefault(row =>
                row.Terms.Terms.All(term => assets.Contains(term.Column))
                && row.Terms.ValueAt(point) is var value
                && (value < row.Lower - 1e-6 || value > row.Upper + 1e-6)
            );
            throw new InputException(
                "plan",
                $"It breaks {(broken is null ? "a constraint" : $"the constraint '{broken}'")} of an added component. Change the plan, or evaluate it without that component."
            );
        }

        foreach (var variable in model.Variables.Where(variable => !assets.Contains(variable.Index)))
        {
            point[variable.Index] = solution.Required("the added investment components")[variable];
        }
    }
}
