namespace FcsPlanning.Modeling;

/// <summary>The order in which plans list ids: for people, with 2 before 10, and the same on every machine.</summary>
public sealed class NaturalOrder : IComparer<string>
{
    private NaturalOrder() { }

    /// <summary>The comparer.</summary>
    public static NaturalOrder Instance { get; } = new();

    /// <inheritdoc/>
    public int Compare(string? x, string? y)
    {
        x ??= "";
        y ??= "";
        var byStem = Stem(x).SequenceCompareTo(Stem(y));
        if (byStem != 0)
        {
            return byStem;
        }

        return x.Length != y.Length ? x.Length - y.Length : string.CompareOrdinal(x, y);
    }

    private static ReadOnlySpan<char> Stem(string id) => id.AsSpan().TrimEnd("0123456789");
}
