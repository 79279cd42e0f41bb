namespace FcsPlanning.Benders;

/// <summary>What supplies a station's energy, and what that costs in a year with the energy itself.</summary>
/// <param name="Connection">Null where the site has a substation.</param>
/// <param name="SolarKw">Its solar panels.</param>
/// <param name="StorageKwh">Its battery.</param>
/// <param name="ContractedKw">Null where there is no demand charge.</param>
/// <param name="Cost">In currency.</param>
internal sealed record Supply(
    GridConnection? Connection,
    double SolarKw,
    double StorageKwh,
    double? ContractedKw,
    double Cost
);

/// <summary>
/// Sizes one station's solar, storage and contract for given arrivals, again and again. It never counts on exporting,
/// so what it finds can be operated at any site. It belongs to one thread.
/// </summary>
internal sealed class SupplyProgram : IDisposable
{
    private readonly Year year;
    private readonly SiteKind kind;
    private readonly StationYear station;
    private readonly Variable[] holders;
    private readonly Variable[][] loads;
    private readonly ISolverSession session;

    public SupplyProgram(Year year, SiteKind kind, Outlook outlook, ISolver solver)
    {
        this.year = year;
        this.kind = kind;
        var model = new Model();
        station = new StationYear(model, year, kind, count: 1);
        holders = station.AddConnections();
        loads = Array.ConvertAll(outlook.Scenarios, _ =>
            Array.ConvertAll(year.Streams, _ => model.AddVariable("stops_a_day"))
        );
        var operation = loads.Zip(outlook.Weights, (load, weight) =>
        {
            var steps = station.Operate((vehicles, h) => Arrivals(load, vehicles, year.Hours[h]), mayExport: false);
            return weight * station.CostOf(steps, h => year.EnergyPerKwh(year.Hours[h]), year.OverflowPerVehicle);
        });
        model.Minimize((station.Rent + operation.Sum()) / year.Problem.MoneyUnit);
        session = solver.Open(model);
    }

    /// <param name="load">By the outlook's scenario and by stream, the stops a day.</param>
    /// <param name="connection">The connection to hold.</param>
    /// <param name="capacity">By class, the vehicles an hour that the chargers serve.</param>
    /// <param name="before">What stood in the period before, and so must stay.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The cheapest supply, and by how much its cost rises with the whole load.</returns>
    public (Supply Supply, double Rise) Solve(
        double[][] load,
        GridConnection? connection,
        Func<VehicleClass, double> capacity,
        Supply? before,
        CancellationToken cancellationToken
    )
    {
        var stops = loads.SelectMany(byProfile => byProfile).Zip(load.SelectMany(byProfile => byProfile)).ToList();
        stops.ForEach(pair => pair.First.SetBounds(pair.Second, pair.Second));
        foreach (var (held, offered) in holders.Zip(kind.ConnectionsIn(year.Period)))
        {
            held.SetBounds(0, offered == connection ? 1 : 0);
        }

        foreach (var vehicles in year.Problem.Classes)
        {
            station.Capacities[vehicles.Number].SetBounds(0, capacity(vehicles));
        }

        station.SolarMw.SetBounds((before?.SolarKw ?? 0) / 1000, double.PositiveInfinity);
        station.StorageMwh.SetBounds((before?.StorageKwh ?? 0) / 1000, double.PositiveInfinity);
        var solution = session
            .SolveWithRetry(SolveOptions.Default, cancellationToken)
            .Required("the sizing of a station");
        var supply = new Supply(
            connection,
            Amount(station.SolarMw, before?.SolarKw, kind.Example.Solar.Asset),
            Amount(station.StorageMwh, before?.StorageKwh, kind.Example.Storage.Asset),
            station.ContractedMw is { } contracted ? Math.Max(0, Math.Round(1000 * solution[contracted], 6)) : null,
            solution.Objective * year.Problem.MoneyUnit
        );
        return (supply, stops.Sum(pair => solution.ReducedCost(pair.First) * pair.Second) * year.Problem.MoneyUnit);

        double Amount(Variable variable, double? least, Asset asset) =>
            Math.Clamp(Math.Round(1000 * solution[variable], 6), least ?? asset.Existing, asset.Max) + 0.0;
    }

    public void Dispose() => session.Dispose();

    private LinearExpression Arrivals(Variable[] stopsPerDay, VehicleClass vehicles, Hour hour) =>
        year
            .Streams.Zip(stopsPerDay)
            .Where(one => one.First.Class == vehicles)
            .Sum(one => hour[one.First.Profile] * one.Second);
}
