namespace FcsPlanning.Modeling;

/// <summary>What a day's operation takes from outside. Traffic is in EVs a day.</summary>
internal enum InputKind
{
    Stock,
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

    public LinearExpression Capacity(StationStocks station) => byColumn[station.Capacity[0].Index];

    public Variable Vehicles(int flow) => byFlow[(InputKind.Vehicles, flow)].First();

    public IEnumerable<LinearExpression> MostVehiclesAt(int flow, int site) =>
        byFlow[(InputKind.MostVehicles, flow)].Prepend(openVehicles[flow][site]);

    public LinearExpression? FewestStops(int flow) => byFlow[(InputKind.Stops, flow)].FirstOrDefault();
}
