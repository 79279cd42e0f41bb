using System.Text;

namespace FcsPlanning.IO;

/// <summary>How well a header fits a column, the lowest rank best, and the factor of the unit that it names.</summary>
internal readonly record struct HeaderFit(int Rank, double? Factor);

/// <summary>A column that a table may have, known by any of several headers, with or without a unit after them.</summary>
/// <param name="headers">The headers between commas, the clearest first.</param>
/// <param name="units">What each unit multiplies a number by; null for a column of text.</param>
internal sealed class Column(string headers, IReadOnlyDictionary<string, double>? units = null)
{
    private const int ChoicesNamed = 4;

    private readonly string[] keys = [.. headers.Split(',').Select(Simplify)];

    public static Dictionary<string, double> Plain { get; } = [];

    public static Dictionary<string, double> Km { get; } =
        Units(
            ("km,kms,kilometres,kilometers", 1),
            ("mi,mile,miles", Lengths.KmIn(LengthUnit.Miles)),
            ("m,metres,meters", Lengths.KmIn(LengthUnit.Metres)),
            ("ft,feet", Lengths.KmIn(LengthUnit.Feet))
        );

    public string Name => headers.Split(',')[0];

    public string Choices => string.Join(", ", headers.Split(',').Where(header => header != "").Take(ChoicesNamed));

    public bool IsNumeric => units is not null;

    /// <summary>Whether only a header that names one of its units fits.</summary>
    public bool IsKnownByUnit { get; init; }

    public static Dictionary<string, double> Units(params (string Names, double Factor)[] groups) =>
        groups.SelectMany(group => group.Names.Split(',').Select(name => (name, group.Factor))).ToDictionary();

    /// <summary>A header's letters and digits, in lower case.</summary>
    public static string Simplify(string header) =>
        string.Concat(header.EnumerateRunes().Where(Rune.IsLetterOrDigit).Select(Rune.ToLowerInvariant));

    /// <summary>Null if the header does not fit.</summary>
    public HeaderFit? Match(string header)
    {
        var simple = Simplify(header);
        foreach (var (rank, key) in keys.Index())
        {
            if (simple.Length == 0 || !simple.StartsWith(key, StringComparison.Ordinal))
            {
                continue;
            }

            var unit = simple[key.Length..];
            if (unit == "" && !IsKnownByUnit)
            {
                return new HeaderFit(rank, Factor: null);
            }

            if (FactorOf(unit) is { } factor)
            {
                return new HeaderFit(rank, factor);
            }
        }

        return null;
    }

    /// <summary>A unit may follow "in", as in "length in km".</summary>
    private double? FactorOf(string unit)
    {
        string[] spellings = [unit, unit.StartsWith("in", StringComparison.Ordinal) ? unit[2..] : unit];
        var known = Array.Find(spellings, spelling => units?.ContainsKey(spelling) == true);
        return known is null ? null : units![known];
    }
}
