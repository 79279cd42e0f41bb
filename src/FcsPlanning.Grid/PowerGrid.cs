namespace FcsPlanning.Grid;

/// <summary>A distribution grid: one tree of lines per source.</summary>
public sealed record PowerGrid
{
    /// <summary>No feeder at all, for a case whose sites all buy for themselves.</summary>
    public static PowerGrid None { get; } =
        new()
        {
            BaseKv = 1,
            Sources = [],
            Buses = [],
            Lines = [],
        };

    /// <summary>The line-to-line voltage to which all impedances refer.</summary>
    public required double BaseKv { get; init; }

    /// <summary>The ids of the buses that buy from the main grid.</summary>
    public required IReadOnlyList<string> Sources { get; init; }

    /// <summary>The voltage at which each source is held.</summary>
    public double SourceVoltagePu { get; init; } = 1;

    /// <summary>The voltages allowed at every other bus.</summary>
    public (double Low, double High) VoltageRangePu { get; init; } = (0.95, 1.05);

    /// <summary>What upgrading a line adds and costs; null if lines cannot be upgraded.</summary>
    public LineUpgrade? Upgrade { get; init; }

    /// <summary>The buses, sources included.</summary>
    public required IReadOnlyList<Bus> Buses { get; init; }

    /// <summary>The lines, each written in either direction.</summary>
    public required IReadOnlyList<Line> Lines { get; init; }

    /// <summary>Whether it has nothing in it, like <see cref="None"/>.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsAbsent => Sources.Count + Buses.Count + Lines.Count == 0;

    /// <summary>Its loops, islands and unknown buses, each with a repair. Without any, it is a <see cref="Feeder"/>.</summary>
    public IEnumerable<(string Item, string Message)> TopologyFaults() => Topology.Faults(this);
}

/// <summary>A node of the grid.</summary>
/// <param name="Id">Its id.</param>
/// <param name="LoadKw">Its active load at a profile value of 1; negative for generation.</param>
/// <param name="LoadKvar">Its reactive load likewise.</param>
public sealed record Bus(string Id, double LoadKw = 0, double LoadKvar = 0)
{
    /// <summary>The profile of each day that scales the load.</summary>
    public string Profile { get; init; } = "load";
}

/// <summary>A line between two buses.</summary>
/// <param name="Id">Its id.</param>
/// <param name="From">One end.</param>
/// <param name="To">The other end.</param>
/// <param name="Km">Its length, which prices an upgrade.</param>
/// <param name="ROhm">Its resistance.</param>
/// <param name="XOhm">Its reactance.</param>
public sealed record Line(string Id, string From, string To, double Km, double ROhm, double XOhm)
{
    /// <summary>The limit on active power in either direction; null for none.</summary>
    public double? MaxKw { get; init; }

    /// <summary>The limit on reactive power in either direction; null for none.</summary>
    public double? MaxKvar { get; init; }

    /// <summary>Whether the upgrade already stands, and so pays no rent.</summary>
    public bool Upgraded { get; init; }
}

/// <summary>The upgrade that any one line may get.</summary>
/// <param name="Kw">The active limit that it adds.</param>
/// <param name="Kvar">The reactive limit that it adds.</param>
/// <param name="CostPerKvaKm">Its price per kW added and km of line.</param>
/// <param name="LifeYears">The years over which it is paid off.</param>
public sealed record LineUpgrade(double Kw, double Kvar, double CostPerKvaKm, double LifeYears);
