namespace FcsPlanning.Modeling;

/// <summary>The investment decisions, as an <see cref="IInvestmentComponent"/> sees them. Periods count from 1.</summary>
public sealed class InvestmentStage
{
    private readonly Dictionary<(string Name, string Place), AssetStock> byName = [];

    private Dictionary<string, StationStocks> stations = [];
    private int builtInStocks;

    internal InvestmentStage(PlanningCase planning, Model model)
    {
        Case = planning;
        Model = model;
    }

    /// <summary>The case.</summary>
    public PlanningCase Case { get; }

    /// <summary>Where variables and constraints go. Operation can see assets only, not other variables.</summary>
    public ModelScope Model { get; }

    /// <summary>The periods: 1, 2, …</summary>
    public IEnumerable<int> Periods => Enumerable.Range(1, Case.Horizon.Periods);

    internal List<AssetStock> Stocks { get; } = [];

    /// <summary>The stocks that users' components have added.</summary>
    internal IEnumerable<AssetStock> AddedStocks => Stocks.Skip(builtInStocks);

    internal LinearExpression OtherCost { get; private set; } = 0;

    /// <summary>How much of an asset stands at a place in a period.</summary>
    public LinearExpression Stock(string asset, string place, int period) => Find(asset, place)[PlaceOf(period)];

    /// <summary>The size of the connection that a site holds in a period.</summary>
    /// <exception cref="ArgumentException">The site has no connections.</exception>
    public LinearExpression ConnectionKw(string site, int period) =>
        SupplyOf(site).ConnectionMw is { } held
            ? 1000 * held[PlaceOf(period)]
            : throw new ArgumentException(
                $"Site '{site}' has no connections. Give it some, or use its substation.",
                nameof(site)
            );

    /// <summary>The kW that a site contracts for a period.</summary>
    /// <exception cref="ArgumentException">The case has no demand charge.</exception>
    public LinearExpression ContractedKw(string site, int period) =>
        SupplyOf(site).ContractedMw is { } contracted
            ? 1000 * contracted[PlaceOf(period)]
            : throw new ArgumentException("The case has no contracts. Give prices.demandPerKwYear.", nameof(site));

    /// <summary>Adds an asset of your own. It counts against the capital budget.</summary>
    public void AddAsset(Asset asset)
    {
        ArgumentNullException.ThrowIfNull(asset);
        FaultList faults = [];
        var item = $"asset '{asset.Name}' at '{asset.Place}'";
        faults.Within($"{item}.Price", asset.Price, -FaultList.Huge);
        faults.Positive($"{item}.LifeYears", asset.LifeYears);
        faults.Within($"{item}.Max", asset.Max, 0, 1e9);
        faults.Within($"{item}.Existing", asset.Existing, 0, asset.Max);
        if (CostBreakdown.IsBuiltIn(asset.Name) || byName.ContainsKey((asset.Name, asset.Place)))
        {
            faults.Add(item, "That name is taken. Give the asset another name or place.");
        }

        faults.ThrowIfAny();
        // Amounts in the thousands, such as kW, solve better in larger units.
        Add(asset, scale: asset.IsInteger || asset.Max < 1000 ? 1 : 1000);
    }

    /// <summary>Adds a cost that is paid in each year of a period; a negative one is income.</summary>
    public void AddYearlyCost(int period, LinearExpression cost) => OtherCost += Case.Horizon.Weight(period) * cost;

    /// <summary>Whatever is added from now on is a user's.</summary>
    internal void CloseBuiltIn(IEnumerable<StationStocks> builtIn)
    {
        stations = builtIn.ToDictionary(station => station.Site.Node);
        builtInStocks = Stocks.Count;
    }

    internal AssetStock Find(string asset, string place) =>
        TryFind(asset, place)
        ?? throw new ArgumentException(
            $"There is no asset '{asset}' at '{place}'. Use a name from AssetNames with a site's node or a line's id, or add the asset first."
        );

    internal AssetStock? TryFind(string asset, string place) => byName.GetValueOrDefault((asset, place));

    internal AssetStock Add(Asset asset, double scale)
    {
        Variable[] stock =
        [
            .. Periods.Select(period =>
                Model.AddVariable($"{asset.Name}[{asset.Place},{period}]", asset.Existing / scale, asset.Max / scale)
            ),
        ];
        for (var period = 0; period < stock.Length; period++)
        {
            stock[period].IsInteger = asset.IsInteger;
            if (period > 0)
            {
                Model.Add($"keep_{stock[period]}", stock[period] >= stock[period - 1]);
            }
        }

        return Register(new AssetStock(asset, [.. stock], scale));
    }

    internal AssetStock Register(AssetStock stock)
    {
        byName.Add((stock.Asset.Name, stock.Asset.Place), stock);
        Stocks.Add(stock);
        return stock;
    }

    internal SiteSupply SupplyOf(string site) =>
        stations.GetValueOrDefault(site)?.Supply
        ?? throw new ArgumentException($"The case has no site '{site}'.", nameof(site));

    private int PlaceOf(int period)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(period, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(period, Case.Horizon.Periods);
        return period - 1;
    }
}
