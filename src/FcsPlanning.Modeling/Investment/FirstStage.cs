namespace FcsPlanning.Modeling;

/// <summary>One site's design and stocks. Capacity is g(z), the vehicles an hour that it serves in each period.</summary>
internal sealed record StationStocks(
    Site Site,
    StationDesign Design,
    AssetStock Open,
    AssetStock Chargers,
    AssetStock Solar,
    AssetStock Storage,
    AssetStock Substation,
    Variable[] Capacity,
    SiteSupply Supply
);

/// <summary>
/// The investment model. Strategies work on copies of it, which keep the column numbers; a <em>point</em> is one value per column.
/// </summary>
internal sealed class FirstStage
{
    private const double Kilo = 1000;

    private readonly PlanningProblem problem;

    public FirstStage(PlanningProblem problem)
    {
        this.problem = problem;
        Stage = new InvestmentStage(problem.Case, Model);
        Schedule = problem.Siting.AddTo(Model);
        Stations = [.. problem.Traffic.Sites.Select(AddStation)];
        Upgrades = [.. problem.Feeder.Branches.Select(branch => AddUpgrade(branch.Line))];
        Stage.CloseBuiltIn(Stations);
        foreach (var component in problem.Formulation.Investments)
        {
            component.AddTo(Stage);
        }

        AddCapitalBudget();
        Model.Minimize((Stage.Stocks.Sum(Rent) + DemandCharges + Stage.OtherCost) / problem.MoneyUnit);
        Stops = new FewestStops(problem.Traffic, problem.Periods, Model.Variables.Count);
    }

    public Model Model { get; } = new();

    public InvestmentStage Stage { get; }

    public Variable[] Schedule { get; }

    public StationStocks[] Stations { get; }

    /// <summary>Per branch of the feeder; null where the grid has no upgrade.</summary>
    public AssetStock?[] Upgrades { get; }

    public FewestStops Stops { get; }

    /// <summary>The length of a point: the model's columns, then the fewest stops.</summary>
    public int PointSize => Model.Variables.Count + Stops.Count;

    /// <summary>The present value of all contracted kW.</summary>
    public LinearExpression DemandCharges =>
        Stations
            .SelectMany(station => (station.Supply.ContractedMw ?? []).Index())
            .Sum(contract =>
                problem.Weight(contract.Index) * (problem.Case.Prices.DemandPerKwYear ?? 0) * Kilo * contract.Item
            );

    /// <summary>A copy for a strategy to build on, with the fewest stops and the least coverage after the columns of a point.</summary>
    /// <param name="takesCuts">Whether the fewest stops follow the siting, which only cuts gain from.</param>
    public Model CreateModel(bool takesCuts)
    {
        var copy = Model.Copy();
        Stops.AddTo(copy, held: !takesCuts);
        problem.Siting.Coverage.Require(copy, Stations.Length);
        return copy;
    }

    /// <summary>The present value of an asset's rent over all periods.</summary>
    public LinearExpression Rent(AssetStock stock) =>
        Enumerable
            .Range(0, problem.Periods)
            .Sum(period =>
                problem.Weight(period)
                * problem.Case.Horizon.Rent(stock.Asset.Price, stock.Asset.LifeYears)
                * (stock[period] - stock.Asset.Existing)
            );

    /// <summary>The full price of what is new in a period.</summary>
    public LinearExpression Capital(int period) =>
        Stage.Stocks.Sum(stock =>
            stock.Asset.Price * (stock[period] - (period == 0 ? stock.Asset.Existing : stock[period - 1]))
        );

    private StationStocks AddStation(Site site, int index)
    {
        var design = site.Adapt(problem.Case.Station);
        var existing = site.Existing ?? new ExistingStation();
        var node = site.Node;
        var charger = design.Charger;
        var spareKva = design.Substation.SpareKva;
        var maxSolar = problem.Formulation.Solar ? design.Solar.MaxKw : existing.SolarKw;
        var maxStorage = problem.Formulation.Storage ? design.Storage.MaxKwh : existing.StorageKwh;
        var hasSubstation = design.ConnectionSteps.Length == 0;
        var maxSubstation = Math.Max(existing.SubstationKva, hasSubstation ? charger.Kw * charger.Max - spareKva : 0);

        var x = Stage.Register(
            new AssetStock(
                new Asset(AssetNames.Station, node, design.Cost, design.LifeYears, 1)
                {
                    IsInteger = true,
                    Existing = site.Existing is null ? 0 : 1,
                },
                [
                    .. Enumerable
                        .Range(0, problem.Periods)
                        .Select(period => Schedule[period * problem.Traffic.Sites.Count + index]),
                ],
                1
            )
        );
        var z = Stage.Add(
            new Asset(AssetNames.Chargers, node, charger.Cost, charger.LifeYears, charger.Max)
            {
                IsInteger = true,
                Existing = existing.Chargers,
            },
            1
        );
        var solar = Stage.Add(
            new Asset(AssetNames.Solar, node, design.Solar.CostPerKw, design.Solar.LifeYears, maxSolar)
            {
                Existing = existing.SolarKw,
            },
            Kilo
        );
        var storage = Stage.Add(
            new Asset(AssetNames.Storage, node, design.Storage.CostPerKwh, design.Storage.LifeYears, maxStorage)
            {
                Existing = existing.StorageKwh,
            },
            Kilo
        );
        var substation = Stage.Add(
            new Asset(
                AssetNames.Substation,
                node,
                design.Substation.CostPerKva,
                design.Substation.LifeYears,
                maxSubstation
            )
            {
                Existing = existing.SubstationKva,
            },
            Kilo
        );
        var mostServed = problem.Service.Breakpoints.Max(point => point.VehiclesPerHour);
        Variable[] capacity =
        [
            .. Stage.Periods.Select(period => Model.AddVariable($"capacity[{node},{period}]", 0, mostServed)),
        ];

        for (var p = 0; p < problem.Periods; p++)
        {
            var at = $"{node},{p + 1}";
            Model.Add($"fewest_chargers[{at}]", z[p] >= charger.Min * x[p]);
            Model.Add($"most_chargers[{at}]", z[p] <= charger.Max * x[p]);
            Model.Add($"most_solar[{at}]", solar[p] / Kilo <= maxSolar / Kilo * x[p]);
            Model.Add($"most_storage[{at}]", storage[p] / Kilo <= maxStorage / Kilo * x[p]);
            if (hasSubstation)
            {
                // The factor x changes no plan, since a closed site has no chargers, but it tightens the relaxation.
                Model.Add(
                    $"connection[{at}]",
                    charger.Kw * z[p] / Kilo
                        <= (Math.Min(spareKva, charger.Kw * charger.Max) * x[p] + substation[p]) / Kilo
                );
            }

            problem.Service.Limit(Model, at, capacity[p], z[p], x[p]);
        }

        // A user's component may draw any amount at the site.
        double? mostDrawKw =
            problem.Formulation.Operations.Count > 0
                ? null
                : problem.ChargeKwh * mostServed + design.Storage.ChargeRate * maxStorage;
        return new StationStocks(
            site,
            design,
            x,
            z,
            solar,
            storage,
            substation,
            capacity,
            new SiteSupply(Stage, design, x, mostDrawKw)
        );
    }

    private AssetStock? AddUpgrade(Line line) =>
        problem.Case.Grid.Upgrade is { } upgrade
            ? Stage.Add(
                new Asset(
                    AssetNames.LineUpgrade,
                    line.Id,
                    upgrade.CostPerKvaKm * line.Km * upgrade.Kw,
                    upgrade.LifeYears,
                    1
                )
                {
                    IsInteger = true,
                    Existing = line.Upgraded ? 1 : 0,
                },
                1
            )
            : null;

    private void AddCapitalBudget()
    {
        if (problem.Case.Horizon.CapitalBudget is not { } budget)
        {
            return;
        }

        for (var p = 0; p < problem.Periods; p++)
        {
            Model.Add($"capital_budget[{p + 1}]", Capital(p) / problem.MoneyUnit <= budget[p + 1] / problem.MoneyUnit);
            // Spare money could otherwise buy a substation ahead of its station, which no plan can list.
            foreach (var station in Stations)
            {
                Model.Add(
                    $"most_substation[{station.Site.Node},{p + 1}]",
                    station.Substation[p] / Kilo <= station.Substation.Asset.Max / Kilo * station.Open[p]
                );
            }
        }
    }
}
