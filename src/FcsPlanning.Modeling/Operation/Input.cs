namespace FcsPlanning.Modeling;

/// <summary>What a day's operation takes from outside. Traffic is in EVs a day.</summary>
internal enum InputKind
{
    Stock,

    /// <summary>What follows from the stocks, or is chosen with them: a service capacity, a connection or a contract.</summary>
    Capacity,
    LoadGrowth,

    /// <summary>F.</summary>
    Vehicles,

    /// <summary>F once more, as the limit y ≤ F where F moves with the plan.</summary>
    MostVehicles,

    /// <summary>F·x at one site, with F at its highest.</summary>
    OpenVehicles,

    /// <summary>F·σ, or a linear floor under it where F moves with the plan.</summary>
    Stops,
}

/// <summary>One input. <paramref name="Columns"/> is the first-stage column that it depends on in each period, if any.</summary>
internal sealed record Input(InputKind Kind, int Flow, int[] Columns);

/// <summary>The inputs as the first columns of one day's model.</summary>
internal sealed class DayInputs
{
    private readonly Dictionary<int, Variable> byColumn = [];
    private readonly ILookup<(InputKind, int Flow), Variable> byFlow;
    private readonly Dictionary<int, Variable[]> openVehicles;

    public DayInputs(Input[] inputs, Model model)
    {
        var placed = inputs.Select(input => (Input: input, Variable: model.AddVariable("input"))).ToList();
        byFlow = placed.ToLookup(pair => (pair.Input.Kind, pair.Input.Flow), pair => pair.Variable);
        openVehicles = byFlow
            .Where(group => group.Key.Item1 == InputKind.OpenVehicles)
            .ToDictionary(group => group.Key.Flow, group => group.ToArray());
        foreach (
            var (input, variable) in placed.Where(pair => pair.Input.Kind is InputKind.Stock or InputKind.Capacity)
        )
        {
            byColumn[input.Columns[0]] = variable;
        }
    }

    public LinearExpression LoadGrowth => byFlow[(InputKind.LoadGrowth, 0)].First();

    public LinearExpression Stock(AssetStock stock) => stock.Scale * byColumn[stock.Variables[0].Index];

    public Variable CapacityOf(PoolStocks pool) => byColumn[pool.Capacity[0].Index];

    public StationAssets AssetsOf(StationStocks station) =>
        new(station.Site.Node, station.Design.Storage)
        {
            SolarKw = station.Solar.Asset.Max > 0 ? Stock(station.Solar) : null,
            StorageKwh = station.Storage.Asset.Max > 0 ? Stock(station.Storage) : null,
            ConnectionKw = station.Supply.ConnectionMw is { } connection ? 1000 * byColumn[connection[0].Index] : null,
            ContractedKw = station.Supply.ContractedMw is { } contract ? 1000 * byColumn[contract[0].Index] : null,
            MayExport = true,
        };

    public Variable Vehicles(int flow) => byFlow[(InputKind.Vehicles, flow)].First();

    public IEnumerable<LinearExpression> MostVehiclesAt(int flow, int site) =>
        byFlow[(InputKind.MostVehicles, flow)].Prepend(openVehicles[flow][site]);

    public LinearExpression? FewestStops(int flow) => byFlow[(InputKind.Stops, flow)].FirstOrDefault();
}
