namespace FcsPlanning.Benders;

/// <summary>
/// A year of one station, or of several alike added up, as part of an LP that also sizes it. It has the same operating
/// rows as every other LP. Power is in MW, and costs are in currency a year.
/// </summary>
internal sealed class StationYear
{
    private const double Kilo = 1000;

    private readonly ModelScope model;
    private readonly Year year;
    private readonly SiteKind kind;
    private readonly LinearExpression count;
    private StationAssets assets;

    /// <summary>Adds solar, storage and the contract. Until chargers are added, there are as many as it takes, for free.</summary>
    /// <param name="model">Where it goes.</param>
    /// <param name="year">The period.</param>
    /// <param name="kind">The kind of site.</param>
    /// <param name="count">How many stations it stands for.</param>
    public StationYear(ModelScope model, Year year, SiteKind kind, LinearExpression count)
    {
        this.model = model;
        this.year = year;
        this.kind = kind;
        this.count = count;
        SolarMw = AddStock(kind.Example.Solar);
        StorageMwh = AddStock(kind.Example.Storage);
        if (year.Problem.Case.Prices.DemandPerKwYear is { } demandCharge)
        {
            ContractedMw = model.AddVariable("contracted_mw");
            Rent += demandCharge * Kilo * ContractedMw;
        }

        Capacities = [.. year.Problem.Classes.Select(_ => model.AddVariable("capacity"))];
        assets = new StationAssets(kind.Example.Site.Node, kind.Design.Storage)
        {
            SolarKw = kind.Example.Solar.Asset.Max > 0 ? Kilo * SolarMw : null,
            StorageKwh = kind.Example.Storage.Asset.Max > 0 ? Kilo * StorageMwh : null,
            ContractedKw = ContractedMw is null ? null : Kilo * ContractedMw,
        };
    }

    public Variable SolarMw { get; }

    public Variable StorageMwh { get; }

    public Variable? ContractedMw { get; }

    /// <summary>By class, the vehicles an hour that it can serve.</summary>
    public Variable[] Capacities { get; }

    /// <summary>Of all that has been added, with the demand charge, and without the station itself.</summary>
    public LinearExpression Rent { get; private set; } = 0;

    /// <summary>Adds chargers and their substation.</summary>
    /// <param name="openPools">By class, at how many of the stations its pool is open.</param>
    /// <returns>By class and range of counts, how many of the stations have their count of chargers in it.</returns>
    public Variable[][] AddChargers(IReadOnlyList<LinearExpression> openPools)
    {
        var pools = kind.Example.Pools.Zip(openPools, AddPool).ToList();
        if (kind.Example.Connections.Length == 0)
        {
            var extension = AddStock(kind.Example.Substation);
            var chargerKw = pools.Sum(pool => pool.Kw);
            model.Add("substation", chargerKw / Kilo <= kind.Design.Substation.SpareKva / Kilo * count + extension);
        }

        return [.. pools.Select(pool => pool.InRanges)];
    }

    /// <summary>Adds the connections that can be had.</summary>
    /// <returns>For each of <see cref="SiteKind.ConnectionsIn"/>, how many of the stations hold it.</returns>
    public Variable[] AddConnections()
    {
        var connections = kind.ConnectionsIn(year.Period);
        var holders = Array.ConvertAll(connections, _ => model.AddVariable("holders"));
        model.Add("one_connection", holders.Sum() == count);
        Rent += connections.Zip(holders, (connection, held) => year.Rent(connection) * held).Sum();
        if (kind.Example.Connections.Length > 0)
        {
            // One variable, so that each step's row stays short.
            var size = model.AddVariable("connection_mw");
            model.Add(
                "connection_size",
                size == connections.Zip(holders, (connection, held) => connection!.Kw / Kilo * held).Sum()
            );
            if (ContractedMw is null)
            {
                assets = assets with { ConnectionKw = Kilo * size };
            }
            else
            {
                // A contract beyond the connection is of no use, so one row does for all steps.
                model.Add("contract_within_connection", ContractedMw <= size);
            }
        }

        return holders;
    }

    /// <summary>Adds the operation of one scenario.</summary>
    /// <param name="arrivals">By class and hour of the year, the vehicles an hour that stop.</param>
    /// <param name="mayExport">Whether it can sell at the price at which it buys.</param>
    /// <returns>One step for each hour of the year.</returns>
    public StationStep[] Operate(Func<VehicleClass, int, LinearExpression> arrivals, bool mayExport)
    {
        var own = assets with { MayExport = mayExport };
        StationStep[] steps =
        [
            .. year.Hours.Select(
                (hour, h) => new StationStep(model, own, QueuesIn(h), hour[kind.Example.Site.Profile])
            ),
        ];
        foreach (var (h, hour) in year.Hours.Index())
        {
            var before = hour.Step == 0 ? h + hour.Day.Steps - 1 : h - 1;
            steps[h].Close(steps[before], hour.Day.HoursPerStep);
        }

        return steps;

        IEnumerable<PoolDemand> QueuesIn(int h) =>
            year.Problem.Classes.Select(vehicles => new PoolDemand(
                vehicles,
                Capacities[vehicles.Number],
                arrivals(vehicles, h)
            ));
    }

    /// <summary>What a scenario's operation costs.</summary>
    /// <param name="steps">The operation.</param>
    /// <param name="energyPerKwh">By hour of the year.</param>
    /// <param name="perUnservedVehicle">The price of a vehicle that stops and is not served.</param>
    public LinearExpression CostOf(
        StationStep[] steps,
        Func<int, double> energyPerKwh,
        Func<VehicleClass, double> perUnservedVehicle
    )
    {
        var curtailmentOnly = year.Problem.Case.Prices with { UnservedPerKwh = 0 };
        return steps.Select((step, h) => year.Hours[h].PerYear * HourlyCost(step, h)).Sum();

        LinearExpression HourlyCost(StationStep step, int h)
        {
            var unserved = year.Problem.Classes.Sum(vehicles =>
                perUnservedVehicle(vehicles) * step.Unserved[vehicles.Number]
            );
            return unserved + step.Penalty(curtailmentOnly) - energyPerKwh(h) * step.NetOutputKw;
        }
    }

    private (Variable[] InRanges, LinearExpression Kw) AddPool(PoolStocks pool, LinearExpression open)
    {
        var ranges = SiteKind.ChargerRanges(pool);
        var stations = Array.ConvertAll(ranges, _ => model.AddVariable("stations_in_range"));
        var chargers = Array.ConvertAll(ranges, _ => model.AddVariable("chargers_in_range"));
        foreach (var (k, range) in ranges.Index())
        {
            model.Add("fewest_chargers", chargers[k] >= range.Fewest * stations[k]);
            model.Add("most_chargers", chargers[k] <= range.Most * stations[k]);
        }

        var served = ranges.Select((range, k) => range.Slope * chargers[k] + range.Intercept * stations[k]).Sum();
        model.Add("one_range", stations.Sum() == open);
        model.Add("service", Capacities[pool.Class.Number] == served);
        Rent += year.Rent(pool.Chargers.Asset) * (chargers.Sum() - pool.Chargers.Asset.Existing * open);
        return (stations, pool.Design.Kw * chargers.Sum());
    }

    private Variable AddStock(AssetStock stock)
    {
        var amount = model.AddVariable(stock.Asset.Name);
        model.Add($"least_{amount.LocalName}", amount >= stock.Asset.Existing / Kilo * count);
        model.Add($"most_{amount.LocalName}", amount <= stock.Asset.Max / Kilo * count);
        Rent += year.Rent(stock.Asset) * (Kilo * amount - stock.Asset.Existing * count);
        return amount;
    }
}
