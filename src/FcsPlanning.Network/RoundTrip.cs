namespace FcsPlanning.Network;

/// <summary>The nodes of a drive from an origin to a destination and back.</summary>
public sealed class RoundTrip
{
    private readonly long[] positions;

    internal RoundTrip(string[] nodes, long[] positions)
    {
        Nodes = nodes;
        this.positions = positions;
    }

    /// <summary>The nodes in the order passed; the origin is the first and the last.</summary>
    public IReadOnlyList<string> Nodes { get; }

    /// <summary>The length out and back.</summary>
    public double Km => Distance.ToKm(positions[^1]);

    /// <summary>The trip as a vehicle drives it: once, or round and round.</summary>
    public Journey DrivenWith(DrivingRange range, bool repeats) => new(Nodes, positions, range, repeats);
}
