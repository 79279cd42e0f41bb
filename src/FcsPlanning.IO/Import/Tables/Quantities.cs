using System.Globalization;
using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>Reads cells that have a unit. It comes from the header or from an option, and is never guessed.</summary>
internal static partial class Quantities
{
    // To a micrometre, which is as far as routes are compared.
    private const int KmDecimals = 9;

    // To a centimetre.
    private const int DegreeDecimals = 7;

    public static double Km(this HeadedTable table, SheetRow row, Column column)
    {
        var amount = table.Amount(row, column);
        if (table.HasUnit(column))
        {
            return Math.Round(amount, KmDecimals);
        }

        var unit = table.Options.LengthUnit
            ?? throw table.NoUnit(column, "Add (km) or (miles) to its header, or give --length-unit.");
        return Math.Round(amount * Lengths.KmIn(unit), KmDecimals);
    }

    /// <summary>A power or an energy, in kW, kvar, kVA or kWh.</summary>
    public static double? Kilo(this HeadedTable table, SheetRow row, Column column)
    {
        var amount = table.Optional(row, column);
        if (amount is null or 0 || table.HasUnit(column))
        {
            return amount;
        }

        var unit = table.Options.PowerUnit
            ?? throw table.NoUnit(column, "Add it to the header, as in (kW) or (MW), or give --power-unit kw or mw.");
        return unit == PowerUnit.Mw ? 1000 * amount : amount;
    }

    /// <summary>Decimal degrees, or degrees, minutes and seconds such as 54°57'01"N.</summary>
    public static double? Degrees(this HeadedTable table, SheetRow row, Column column)
    {
        var text = table.CellOf(row, column).Text;
        // No angle has a thousands separator, so 40.001 needs no decimal mark to be named.
        if (
            double.TryParse(
                text.Replace(',', '.'),
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var plain
            )
            && Math.Abs(plain) <= 180
        )
        {
            return plain;
        }

        var angle = Angle().Match(text);
        if (!angle.Success || !text.Any(letter => letter is '°' or 'º' || char.IsLetter(letter)))
        {
            return table.Optional(row, column);
        }

        var parts = angle
            .Groups["part"]
            .Captures.Select(part => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture));
        var size = parts.Select((part, k) => part / Math.Pow(60, k)).Sum();
        var isNegative = angle.Groups["side"].Captures.Any(side => side.Value is "-" or "S" or "W" or "s" or "w");
        return Math.Round(isNegative ? -size : size, DegreeDecimals);
    }

    public static InputException NoUnit(this HeadedTable table, Column column, string repair) =>
        new(table.Sheet.Place(table.Header), $"The column '{table.HeaderOf(column)}' names no unit. {repair}");

    [GeneratedRegex(
        """^(?<side>[-NSEW])?\s*(?:(?<part>[0-9]{1,3}(?>(?:[.,][0-9]+)?))(?![0-9])[\s°º'"′″’”:]*){1,3}(?<side>[NSEW])?$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Angle();
}
