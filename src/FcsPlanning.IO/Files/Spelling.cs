namespace FcsPlanning.IO;

/// <summary>Suggests what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    public static string Nearest(string name, IEnumerable<string> known)
    {
        return known.MinBy(Unlikeness) ?? "";

        // A name that is only cut short is nearer than one with a wrong letter.
        double Unlikeness(string candidate) =>
            candidate.StartsWith(name, StringComparison.OrdinalIgnoreCase) ? 0.5 : Distance(name, candidate);
    }

    /// <summary>Levenshtein distance, ignoring case.</summary>
    public static int Distance(string one, string other)
    {
        var a = one[..Math.Min(one.Length, 64)].ToUpperInvariant();
        var b = other[..Math.Min(other.Length, 64)].ToUpperInvariant();
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var substituted = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substituted, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
