using System.Text;

namespace FcsPlanning.IO;

/// <summary>A column that a table may have, known by any of several headers, with or without a unit after them.</summary>
/// <param name="headers">The headers between commas, the clearest first.</param>
/// <param name="units">What each unit multiplies a number by; null for a column of text.</param>
internal sealed class Column(string headers, IReadOnlyDictionary<string, double>? units = null)
{
    private readonly string[] keys = [.. headers.Split(',').Select(Simplify)];

    public static Dictionary<string, double> Plain { get; } = [];

    public static Dictionary<string, double> Km { get; } =
        Units(
            ("km,kms,kilometres,kilometers", 1),
            ("mi,mile,miles", Lengths.KmIn(LengthUnit.Miles)),
            ("m,metres,meters", 0.001),
            ("ft,feet", Lengths.KmIn(LengthUnit.Feet))
        );

    public string Name => headers.Split(',')[0];

    public string Choices => string.Join(", ", headers.Split(',').Where(header => header != "").Take(4));

    public bool IsNumeric => units is not null;

    public static Dictionary<string, double> Units(params (string Names, double Factor)[] groups) =>
        groups.SelectMany(group => group.Names.Split(',').Select(name => (name, group.Factor))).ToDictionary();

    /// <summary>A header's letters and digits, in lower case.</summary>
    public static string Simplify(string header) =>
        string.Concat(header.EnumerateRunes().Where(Rune.IsLetterOrDigit).Select(Rune.ToLowerInvariant));

    /// <summary>How well a header fits, the lowest rank best, and the factor of the unit that it names.</summary>
    public (int Rank, double? Factor)? Match(string header)
    {
        var simple = Simplify(header);
        foreach (
            var (rank, key) in keys.Index()
                .Where(key => simple.Length > 0 && simple.StartsWith(key.Item, StringComparison.Ordinal))
        )
        {
            var rest = simple[key.Length..];
            if (rest == "")
            {
                return (rank, null);
            }

            if (
                units is not null
                && (
                    units.TryGetValue(rest, out var factor)
                    || (rest.StartsWith("in", StringComparison.Ordinal) && units.TryGetValue(rest[2..], out factor))
                )
            )
            {
                return (rank, factor);
            }
        }

        return null;
    }
}
