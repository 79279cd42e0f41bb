namespace FcsPlanning.Network;

/// <summary>Numbers the nodes at which a station may stand, from 0 and in the ordinal order of their ids. Immutable.</summary>
public sealed class SiteIndex
{
    private readonly Dictionary<string, int> numbers;

    /// <summary>A node that is listed twice counts once.</summary>
    public SiteIndex(IEnumerable<string> nodes)
    {
        Nodes = [.. nodes.Distinct().Order(StringComparer.Ordinal)];
        numbers = Nodes.Index().ToDictionary(site => site.Item, site => site.Index);
    }

    /// <summary>Each site's node.</summary>
    public ImmutableArray<string> Nodes { get; }

    /// <summary>The number of the site at a node, or −1 if there is none.</summary>
    public int IndexOf(string node) => numbers.GetValueOrDefault(node, -1);
}
