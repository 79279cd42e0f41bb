using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>Reads a table's numbers by the decimal mark that they show. Where they show none, "1,234" is a fault and not a guess.</summary>
internal sealed partial class NumberReader
{
    private readonly bool? decimalComma;

    public NumberReader(Sheet sheet, IEnumerable<Cell> cells, TableOptions options)
    {
        var shown = cells
            .Where(cell => !cell.IsNumber && !cell.IsEmpty)
            .Select(cell => ShowsDecimalComma(Plain(cell.Text)))
            .OfType<bool>()
            .CountBy(comma => comma)
            .ToList();
        decimalComma = options.DecimalComma ?? (shown.Count > 0 ? shown.MaxBy(mark => mark.Value).Key : null);
        PointIsUsual = sheet.IsCommaSeparated;
    }

    private bool PointIsUsual { get; }

    /// <summary>The number, or why there is none.</summary>
    public (double Value, string? Problem) Read(Cell cell)
    {
        var text = Plain(cell.Text);
        if (
            !cell.IsNumber
            && decimalComma is null
            && EitherWay().IsMatch(text)
            && !(PointIsUsual && text.Contains('.'))
        )
        {
            return (
                0,
                $"'{cell.Text}' could have a decimal mark or a thousands separator. Say which with --decimal point or --decimal comma."
            );
        }

        var (mark, separator) = !cell.IsNumber && decimalComma == true ? (',', '.') : ('.', ',');
        var whole = text.Split(mark)[0];
        var digits =
            !text.Contains(separator) || (Grouped().IsMatch(whole) && !text[whole.Length..].Contains(separator))
                ? text.Replace(separator.ToString(), "", StringComparison.Ordinal).Replace(mark, '.')
                : "";
        return
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && Math.Abs(value) <= FaultList.Huge
            ? (value, null)
            : (
                0,
                $"'{TextFile.Excerpt(cell.Text)}' is not a number{(text.Contains(separator) ? $" with the file's decimal mark '{mark}'" : "")}. Write the figure alone, with any unit in the header."
            );
    }

    private static string Plain(string text) =>
        text.Length < 4 && !text.Contains('−') ? text : GroupSpace().Replace(text.Replace('−', '-'), "");

    private static bool? ShowsDecimalComma(string text) =>
        text.AsSpan().IndexOfAny('.', ',') < 0 || !Numeric().IsMatch(text) || EitherWay().IsMatch(text) ? null
        : text[text.AsSpan().LastIndexOfAny('.', ',')] is var last && text.Count(last) > 1 ? last == '.'
        : last == ',';

    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F\u2009'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupSpace();

    [GeneratedRegex("^[-+]?[0-9.,]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex Numeric();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherWay();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}([.,][0-9]{3})+$")]
    private static partial Regex Grouped();
}
