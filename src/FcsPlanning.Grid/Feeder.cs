namespace FcsPlanning.Grid;

/// <summary>A line with its ends as places in <see cref="Feeder.Buses"/>, directed away from the source.</summary>
/// <param name="Line">The line.</param>
/// <param name="From">The end nearer to the source.</param>
/// <param name="To">The far end.</param>
public sealed record Branch(Line Line, int From, int To)
{
    /// <summary>The line's id.</summary>
    public override string ToString() => Line.Id;
}

/// <summary>A grid that is known to be radial. Immutable.</summary>
public sealed class Feeder
{
    private readonly Dictionary<string, int> numbers;

    /// <summary>Directs the lines.</summary>
    /// <exception cref="ArgumentException">It has a loop, an island or an unknown bus.</exception>
    public Feeder(PowerGrid grid)
    {
        ArgumentNullException.ThrowIfNull(grid);
        if (Topology.Faults(grid).ToList() is { Count: > 0 } faults)
        {
            throw new ArgumentException(
                string.Join('\n', faults.Select(fault => $"{fault.Item}: {fault.Message}")),
                nameof(grid)
            );
        }

        Grid = grid;
        Buses = [.. grid.Buses];
        numbers = Buses.Index().ToDictionary(bus => bus.Item.Id, bus => bus.Index);
        Sources = [.. grid.Sources.Select(IndexOf).Order()];
        Branches =
        [
            .. Topology.Walk(grid).Tree.Select(step => new Branch(step.Line, IndexOf(step.From), IndexOf(step.To))),
        ];
    }

    /// <summary>The grid as given.</summary>
    public PowerGrid Grid { get; }

    /// <summary>The buses, in the grid's order. Values by bus go in this order.</summary>
    public IReadOnlyList<Bus> Buses { get; }

    /// <summary>The places of the sources in <see cref="Buses"/>.</summary>
    public IReadOnlyList<int> Sources { get; }

    /// <summary>The lines, each after the one that feeds it.</summary>
    public IReadOnlyList<Branch> Branches { get; }

    /// <summary>The place of a bus in <see cref="Buses"/>.</summary>
    public int IndexOf(string bus) =>
        numbers.TryGetValue(bus, out var index)
            ? index
            : throw new ArgumentException($"The grid has no bus '{bus}'.", nameof(bus));

    /// <summary>The same whatever the order in which the grid was written.</summary>
    public static Feeder InOrderOfIds(PowerGrid grid)
    {
        ArgumentNullException.ThrowIfNull(grid);
        return new(grid with { Buses = [.. grid.Buses.OrderBy(bus => bus.Id, StringComparer.Ordinal)] });
    }
}
