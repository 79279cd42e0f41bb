namespace FcsPlanning.Modeling;

/// <summary>One site's design, and its decisions in the first stage.</summary>
public sealed class StationStocks
{
    internal StationStocks(
        Site site,
        StationDesign design,
        SiteSupply supply,
        Variable[] capacity,
        IReadOnlyList<AssetStock> stocks
    )
    {
        Site = site;
        Design = design;
        Supply = supply;
        Capacity = capacity;
        Connections = [.. supply.Connections];
        ContractedMw = [.. supply.ContractedMw ?? []];
        Open = Named(AssetNames.Station);
        Chargers = Named(AssetNames.Chargers);
        Solar = Named(AssetNames.Solar);
        Storage = Named(AssetNames.Storage);
        Substation = Named(AssetNames.Substation);

        AssetStock Named(string name) => stocks.First(stock => stock.Asset.Name == name);
    }

    /// <summary>The site.</summary>
    public Site Site { get; }

    /// <summary>The common design with the site's own figures in it.</summary>
    public StationDesign Design { get; }

    /// <summary>x.</summary>
    public AssetStock Open { get; }

    /// <summary>z.</summary>
    public AssetStock Chargers { get; }

    /// <summary>P.</summary>
    public AssetStock Solar { get; }

    /// <summary>E.</summary>
    public AssetStock Storage { get; }

    /// <summary>S.</summary>
    public AssetStock Substation { get; }

    /// <summary>The connections on offer, the smallest first; none where the site has a substation.</summary>
    public ImmutableArray<GridConnection> Connections { get; }

    /// <summary>By period, the contract; none where there is no demand charge.</summary>
    public ImmutableArray<Variable> ContractedMw { get; }

    /// <summary>By period, g(z): the vehicles an hour that it serves.</summary>
    internal Variable[] Capacity { get; }

    internal SiteSupply Supply { get; }
}
