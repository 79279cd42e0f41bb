namespace FcsPlanning.Modeling;

/// <summary>Orders ids for people, with 2 before 10, the same on every machine.</summary>
internal sealed class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        var left = Stem(x);
        var right = Stem(y);
        var byStem = string.CompareOrdinal(left, right);
        return byStem != 0 ? byStem
            : (x ?? "").Length != (y ?? "").Length ? (x ?? "").Length - (y ?? "").Length
            : string.CompareOrdinal(x, y);
    }

    private static string Stem(string? id) => (id ?? "").TrimEnd("0123456789".ToCharArray());
}
