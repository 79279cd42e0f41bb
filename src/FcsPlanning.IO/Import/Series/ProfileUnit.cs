using System.Text.RegularExpressions;

namespace FcsPlanning.IO;

/// <summary>What a series is divided by to become a profile of a case, and why.</summary>
internal sealed partial record ProfileUnit(double Divisor, string Meaning)
{
    // A panel gives its rated power under this irradiance, in W/m².
    private const double StandardIrradiance = 1000;

    // A round figure for what heat, wiring and the inverter leave of that.
    private const double PerformanceRatio = 0.85;

    // Bright cloud edges and cold panels can lift output a little above the rating.
    private const double MostOutputPerKw = 1.3;

    public static ProfileUnit OfTraffic(HourlySeries counts) =>
        new(24 * counts.Values.Average(), "its mean day stands for each trip's vehicles a day");

    public static ProfileUnit OfLoad(HourlySeries load) =>
        new(load.Values.Max(), "assumed that the buses' loads are those of its peak");

    public static ProfileUnit OfSolar(HourlySeries solar, RawSeries source, double? capacity)
    {
        var peak = solar.Values.Max();
        var unit = (capacity, Irradiance().IsMatch(source.Header), source.Preamble.Capacity) switch
        {
            ({ } given, _, _) => new ProfileUnit(given, "that is the installed power"),
            (_, true, _) => new ProfileUnit(
                (source.Header.Contains("kW", StringComparison.OrdinalIgnoreCase) ? 1 : StandardIrradiance)
                    / PerformanceRatio,
                Invariant(
                    $"it is irradiance and not output, so a kW of panels is assumed to give {PerformanceRatio} kW at 1,000 W/m², on the plane that it was measured on"
                )
            ),
            (_, _, { } stated) => new ProfileUnit(stated, "that is the installed power, as the file states it"),
            _ when peak <= 1 => new ProfileUnit(1, "assumed to be output per kW installed already"),
            _ => new ProfileUnit(peak, "assumed that its peak is the installed power (--solar-capacity)"),
        };

        return peak <= MostOutputPerKw * unit.Divisor
            ? unit
            : throw new InputException(
                source.Path,
                Invariant(
                    $"Its peak of {peak:G6} is {peak / unit.Divisor:G3} times the installed power. Give that with --solar-capacity, in the unit of '{source.Header}'."
                )
            );
    }

    /// <summary>From the file's prices to a currency's whole units per kWh.</summary>
    public static ProfileUnit OfPrice(RawSeries source, PowerUnit? per)
    {
        var stated = PerEnergy().Match(source.Header);
        if (!stated.Success && per is null)
        {
            throw new InputException(
                source.Path,
                $"The column '{source.Header}' does not say whether its prices are per kWh or per MWh. Give --price-per kwh or mwh."
            );
        }

        var isPerMwh = per is null ? stated.Groups["prefix"].Value is "M" or "m" : per == PowerUnit.Mw;
        var isInCents = Cents().IsMatch(source.Header);
        return new ProfileUnit(
            (isPerMwh ? 1000 : 1) * (isInCents ? 100 : 1),
            $"its prices are {(isInCents ? "in cents " : "")}per {(isPerMwh ? "MWh" : "kWh")}, and assumed to be in the case's currency"
        );
    }

    [GeneratedRegex(
        @"^(g[bd]?\([a-z]\)|ghi|dni|dhi|poa|gti|swgdn)(?![a-z])|irradia|radiation|strahlung|wh?/m",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Irradiance();

    [GeneratedRegex("(?<prefix>[km])wh", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PerEnergy();

    [GeneratedRegex(
        @"(?<![a-z])(c|ct|cents?|p|pence|¢|øre|öre)[\s_]*(/|per|_)[\s_]*kwh",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Cents();
}
