namespace FcsPlanning.Modeling;

/// <summary>Holds a plan's point against the rules of its case, and moves amounts that are a rounding error out back into range.</summary>
internal sealed class PlanRules(PlanningProblem problem, double[] point, FaultList faults)
{
    /// <summary>In an asset's own unit: more than a plan loses by being written with six decimals.</summary>
    public const double Tolerance = 1e-4;

    private readonly FirstStage first = problem.FirstStage;

    public void Check(int p)
    {
        var connectionSteps = first.Stations.SelectMany(station => station.Supply.Steps);
        foreach (var stock in first.Stocks.Except(connectionSteps))
        {
            CheckStock(stock, p);
        }

        foreach (var station in first.Stations)
        {
            CheckStation(station, p);
            CheckConnection(station, p);
        }

        CheckCoverage(p);

        CheckSpacing(p);
        CheckBudget(p);
    }

    private void CheckSpacing(int p)
    {
        foreach (var rule in problem.Siting.Rules.Where(rule => rule.Period == p))
        {
            var whose = rule.Rule.Vehicle is { } name ? $" for '{name}'" : "";
            var what = rule.Rule.AcceptsAnyStation
                ? "a station"
                : Invariant($"{rule.Chargers} or more chargers{whose}");
            foreach (var set in rule.Sets.Where(set => !set.Any(site => rule.Counts(first.Stations[site], point))))
            {
                faults.Add(
                    $"plan, period {p + 1}",
                    $"It breaks the rule '{rule.Rule.Name}'. Put {what} at one of: {string.Join(", ", set.Select(site => first.Stations[site].Site.Node))}."
                );
            }
        }
    }

    private void CheckBudget(int p)
    {
        // What a solver leaves on the budget's row: in units of money, and as a share of the budget.
        const double AbsoluteSlack = 1e-5;
        const double RelativeSlack = 1e-8;

        if (problem.Case.Horizon.CapitalBudget?[p + 1] is not { } budget)
        {
            return;
        }

        var spent = first.CapitalIn(p).ValueAt(point);
        if (spent > budget + AbsoluteSlack * problem.MoneyUnit + RelativeSlack * budget)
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
        Func<int, bool> isOpen = pool => first.Pools[pool].Open.AmountAt(point, p) == 1;
        if (coverage.IsComplete)
        {
            // A station that closes later is a fault of its own.
            foreach (var routed in p == 0 ? problem.Traffic.Trips : [])
            {
                var what = routed.Trip.Vehicle is { } name ? $"chargers for '{name}'" : "a station";
                foreach (var set in routed.CoverSets.Where(set => !set.Any(isOpen)))
                {
                    var nodes = set.Select(pool => first.Pools[pool].Open.Asset.Place);
                    faults.Add(
                        item,
                        $"Trip '{routed.Trip.Id}' cannot be driven. Open {what} at one of: {string.Join(", ", nodes)}."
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
        var asset = stock.Asset;
        var amount = stock.AmountAt(point, p);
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
        var open = station.Open.AmountAt(point, p) == 1;
        var chargers = station.Pools.Sum(pool => pool.Chargers.AmountAt(point, p));
        if (open && p + 1 < station.Site.AvailableFrom)
        {
            faults.Add(item, $"The site is not available before period {station.Site.AvailableFrom}. Open it later.");
        }

        if (!open && p + 1 >= station.Site.ForcedFrom)
        {
            faults.Add(item, $"The site is forced from period {station.Site.ForcedFrom}. List a station there.");
        }

        foreach (var pool in station.Pools.Where(pool => pool.Open.AmountAt(point, p) == 1))
        {
            var count = pool.Chargers.AmountAt(point, p);
            if (count < pool.Design.Min)
            {
                faults.Within($"{item}, {pool.Chargers.Asset.Name}", count, pool.Design.Min, pool.Design.Max);
            }
        }

        var needed = station.SubstationFor(pool => pool.Chargers.AmountAt(point, p));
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
}
