using System.Globalization;
using System.Text;

namespace FcsPlanning.IO;

/// <summary>Finds the id that another file spells differently: in case, in how accents are stored, in width, or without accents or leading zeros.</summary>
internal sealed class IdSpellings(IEnumerable<string> ids)
{
    private const char Accent = '\u0300';

    // Normalisation needs ICU, which a machine may lack. A code page without accented Latin letters has a table of their nearest plain ones.
    private static readonly Encoding BestFit = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;

    private readonly HashSet<string> known = [.. ids];
    private readonly Dictionary<string, string> respelt = [];

    private ILookup<string, string> BySameName => field ??= known.ToLookup(SameName);

    private ILookup<string, string> ByLikeness => field ??= known.ToLookup(Likeness);

    /// <summary>The same for ids that differ only in case, in width, or in whether an accent is a character of its own.</summary>
    public static string SameName(string id) =>
        Ascii.IsValid(id) ? id.ToUpperInvariant() : string.Concat(id.Select(Fold)).ToUpperInvariant();

    /// <summary>The same also for ids that differ in accents or leading zeros. Those may well be two places.</summary>
    public static string Likeness(string id)
    {
        var plain = SameName(id).Replace(Accent.ToString(), "", StringComparison.Ordinal);
        return plain.All(char.IsAsciiDigit) ? plain.TrimStart('0') : plain;
    }

    public static string Describe(IEnumerable<KeyValuePair<string, string>> pairs) =>
        ImportRun.Some([.. pairs.Select(pair => $"'{pair.Key}' as '{pair.Value}'")]);

    public bool Contains(string id) => known.Contains(id);

    /// <summary>The one known id that is meant, or else the id as it is.</summary>
    public string Find(string id)
    {
        if (known.Contains(id))
        {
            return id;
        }

        var alike = BySameName.Contains(SameName(id)) ? BySameName[SameName(id)] : ByLikeness[Likeness(id)];
        return alike.ToList() is [var only] ? respelt[id] = only : id;
    }

    /// <summary>Says what <see cref="Find"/> has changed, if anything.</summary>
    public IEnumerable<string> Notes(string source) =>
        respelt.Count == 0
            ? []
            :
            [
                $"{source}: some ids are spelt otherwise elsewhere, in case, accents, width or leading zeros; read {Describe(respelt)}.",
            ];

    private static string Fold(char letter)
    {
        if (char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark)
        {
            return Accent.ToString();
        }

        var nearest = (char)BestFit.GetBytes([letter])[0];
        var isFullWidth = letter is >= '\uFF01' and <= '\uFF5E';
        if (char.IsAscii(letter) || isFullWidth)
        {
            return nearest.ToString();
        }

        return char.IsAsciiLetter(nearest) ? $"{nearest}{Accent}" : letter.ToString();
    }
}
