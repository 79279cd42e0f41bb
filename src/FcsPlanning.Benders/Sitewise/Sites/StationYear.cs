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

        assets = new StationAssets(kind.Example.Site.Node, model.AddVariable("capacity"), kind.Design.Storage)
        {
            SolarKw = kind.Example.Solar.Asset.Max > 0 ? Kilo * SolarMw : null,
            StorageKwh = kind.Example.Storage.Asset.Max > 0 ? Kilo * StorageMwh : null,
            ContractedKw = ContractedMw is null ? null : Kilo * ContractedMw,
        };
    }

    public Variable SolarMw { get; }

    public Variable StorageMwh { get; }

    public Variable? ContractedMw { get; }

    /// <summary>The vehicles an hour that it can serve.</summary>
    public Variable Capacity => (Variable)assets.Capacity;

    /// <summary>Of all that has been added, with the demand charge, and without the station itself.</summary>
    public LinearExpression Rent { get; private set; } = 0;

    /// <summary>Adds chargers and their substation.</summary>
    /// <returns>For each range, how many of the stations have their count of chargers in it.</returns>
    public Variable[] AddChargers(ChargerRange[] ranges)
    {
        var stations = Array.ConvertAll(ranges, _ => model.AddVariable("stations_in_range"));
        var chargers = Array.ConvertAll(ranges, _ => model.AddVariable("chargers_in_range"));
        foreach (var (k, range) in ranges.Index())
        {
            model.Add("fewest_chargers", chargers[k] >= range.Fewest * stations[k]);
            model.Add("most_chargers", chargers[k] <= range.Most * stations[k]);
        }

        model.Add("one_range", stations.Sum() == count);
        model.Add(
            "service",
            Capacity == ranges.Select((range, k) => range.Slope * chargers[k] + range.Intercept * stations[k]).Sum()
        );
        Rent +=
            year.Rent(kind.Example.Chargers.Asset) * (chargers.Sum() - kind.Example.Chargers.Asset.Existing * count);
        if (kind.Example.Connections.Length == 0)
        {
            var extension = AddStock(kind.Example.Substation);
            model.Add(
                "substation",
                kind.Design.Charger.Kw * chargers.Sum() / Kilo
                    <= kind.Design.Substation.SpareKva / Kilo * count + extension
            );
        }

        return stations;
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
    /// <param name="arrivals">By hour of the year, the vehicles an hour that stop.</param>
    /// <param name="mayExport">Whether it can sell at the price at which it buys.</param>
    /// <returns>One step for each hour of the year.</returns>
    public StationStep[] Operate(Func<int, LinearExpression> arrivals, bool mayExport)
    {
        var own = assets with { MayExport = mayExport };
        StationStep[] steps =
        [
            .. year.Hours.Select(
                (hour, h) =>
                    new StationStep(model, own, arrivals(h), hour[kind.Example.Site.Profile], year.Problem.ChargeKwh)
            ),
        ];
        foreach (var (h, hour) in year.Hours.Index())
        {
            var before = hour.Step == 0 ? h + hour.Day.Steps - 1 : h - 1;
            steps[h].Close(steps[before], hour.Day.HoursPerStep);
        }

        return steps;
    }

    /// <summary>What a scenario's operation costs.</summary>
    /// <param name="steps">The operation.</param>
    /// <param name="energyPerKwh">By hour of the year.</param>
    /// <param name="perUnservedVehicle">The price of a vehicle that stops and is not served.</param>
    public LinearExpression CostOf(StationStep[] steps, Func<int, double> energyPerKwh, double perUnservedVehicle)
    {
        var prices = year.Problem.Case.Prices with { UnservedPerKwh = perUnservedVehicle / year.Problem.ChargeKwh };
        return steps
            .Select((step, h) => year.Hours[h].PerYear * (step.Penalty(prices) - energyPerKwh(h) * step.NetOutputKw))
            .Sum();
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
