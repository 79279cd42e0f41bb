using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>Reads a table's numbers by the decimal mark that they show. Where they show none, "1,234" is a fault and not a guess.</summary>
internal sealed partial class NumberReader
{
    private readonly bool? decimalComma;

    // Where commas part the fields, a point is hardly ever a thousands separator.
    private readonly bool isPointUsual;

    public NumberReader(Sheet sheet, IEnumerable<Cell> cells, TableOptions options)
    {
        var shown = cells
            .Where(cell => !cell.IsNumber && !cell.IsEmpty)
            .Select(cell => ShowsDecimalComma(Plain(cell.Text)))
            .OfType<bool>()
            .CountBy(comma => comma)
            .ToList();
        decimalComma = options.DecimalComma ?? (shown.Count > 0 ? shown.MaxBy(mark => mark.Value).Key : null);
        isPointUsual = sheet.IsCommaSeparated;
    }

    /// <summary>The number, or why there is none.</summary>
    public (double Value, string? Problem) Read(Cell cell)
    {
        var text = Plain(cell.Text);
        var isMarkUnknown = !cell.IsNumber && decimalComma is null && !(isPointUsual && text.Contains('.'));
        if (isMarkUnknown && EitherWay().IsMatch(text))
        {
            return (
                0,
                $"'{cell.Text}' could have a decimal mark or a thousands separator. Say which with --decimal point or --decimal comma."
            );
        }

        var (mark, separator) = !cell.IsNumber && decimalComma == true ? (',', '.') : ('.', ',');
        var whole = text.Split(mark)[0];
        var isWellGrouped =
            !text.Contains(separator) || (Grouped().IsMatch(whole) && !text[whole.Length..].Contains(separator));
        var digits = text.Replace(separator.ToString(), "", StringComparison.Ordinal).Replace(mark, '.');
        if (
            isWellGrouped
            && double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && Math.Abs(value) <= FaultList.Huge
        )
        {
            return (value, null);
        }

        var withMark = text.Contains(separator) ? $" with the file's decimal mark '{mark}'" : "";
        return (
            0,
            $"'{TextFile.Excerpt(cell.Text)}' is not a number{withMark}. Write the figure alone, with any unit in the header."
        );
    }

    /// <summary>Whether it is a number under some decimal mark.</summary>
    public static bool LooksLikeOne(Cell cell) =>
        cell.Text.Any(char.IsAsciiDigit) && Numeric().IsMatch(Plain(cell.Text));

    private static string Plain(string text) =>
        text.Length < 4 && !text.Contains('−') ? text : GroupSpace().Replace(text.Replace('−', '-'), "");

    private static bool? ShowsDecimalComma(string text)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || !Numeric().IsMatch(text) || EitherWay().IsMatch(text))
        {
            return null;
        }

        // A sign that comes twice parts thousands, so the decimal mark is the other one.
        var isSeparator = text.Count(text[last]) > 1;
        return text[last] == (isSeparator ? '.' : ',');
    }

    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F\u2009'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupSpace();

    [GeneratedRegex("^[-+]?[0-9.,]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex Numeric();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherWay();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}([.,][0-9]{3})+$")]
    private static partial Regex Grouped();
}
