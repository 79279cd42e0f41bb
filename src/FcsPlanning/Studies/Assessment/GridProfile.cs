namespace FcsPlanning;

/// <summary>The extremes of each bus and line within a year, by period.</summary>
/// <param name="Buses">The buses.</param>
/// <param name="Lines">The lines.</param>
public sealed record GridProfile(IReadOnlyList<BusVoltage> Buses, IReadOnlyList<LineLoading> Lines);

/// <summary>How a figure differs between the scenarios.</summary>
/// <param name="Least">The lowest of them.</param>
/// <param name="Median">The middle one.</param>
/// <param name="Most">The highest.</param>
public sealed record Spread(double Least, double Median, double Most)
{
    internal static Spread Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return new Spread(sorted[0], (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted[^1]);
    }
}

/// <summary>A bus's voltage in one period.</summary>
/// <param name="Period">The period, counted from 1.</param>
/// <param name="Bus">The bus.</param>
/// <param name="LowestPu">Its lowest voltage of the year.</param>
/// <param name="HighestPu">Its highest.</param>
public sealed record BusVoltage(int Period, string Bus, Spread LowestPu, Spread HighestPu);

/// <summary>A line's load in one period.</summary>
/// <param name="Period">The period, counted from 1.</param>
/// <param name="Line">The line.</param>
/// <param name="PeakKw">Its highest active flow of the year, in either direction.</param>
/// <param name="Loading">Its highest flow, active or reactive, as a share of its limit with any upgrade; null if it has none.</param>
public sealed record LineLoading(int Period, string Line, Spread PeakKw, Spread? Loading = null);

/// <summary>What the lossless linear model hides.</summary>
/// <param name="Grid">Voltages and loadings under AC power flow.</param>
/// <param name="LossKwhPerYear">By period, the energy lost in the lines.</param>
/// <param name="Violations">Every limit that is broken in some step of some scenario.</param>
public sealed record AcCheck(
    GridProfile Grid,
    IReadOnlyList<Spread> LossKwhPerYear,
    IReadOnlyList<Violation> Violations
);

/// <summary>A kind of limit on the grid.</summary>
public enum GridLimit
{
    /// <summary>A bus's lowest allowed voltage, in p.u.</summary>
    LowVoltage,

    /// <summary>A bus's highest allowed voltage, in p.u.</summary>
    HighVoltage,

    /// <summary>A line's limit in kW.</summary>
    ActiveFlow,

    /// <summary>A line's limit in kvar.</summary>
    ReactiveFlow,

    /// <summary>No AC state exists for the load, which is given in kW.</summary>
    Collapse,
}

/// <summary>A limit that is broken in one period, at its worst moment.</summary>
/// <param name="Period">The period, counted from 1.</param>
/// <param name="Kind">The kind of limit.</param>
/// <param name="Item">The bus or line.</param>
/// <param name="Limit">The limit.</param>
/// <param name="Value">The worst value.</param>
/// <param name="Scenario">The scenario of that value, counted from 1.</param>
/// <param name="Day">Its day.</param>
/// <param name="Hour">The hour at which its step begins.</param>
/// <param name="HoursPerYear">How long the limit is broken, in the scenario where that is longest.</param>
public sealed record Violation(
    int Period,
    GridLimit Kind,
    string Item,
    double Limit,
    double Value,
    int Scenario,
    string Day,
    double Hour,
    double HoursPerYear
);
