using FcsPlanning.IO;

namespace FcsPlanning.Reporting;

/// <summary>What a report shows beyond the plan. Each part is left out where it is null.</summary>
public sealed record ReportContents
{
    /// <summary>The safe bets, as a table and as a layer of the map.</summary>
    public Alternatives? Alternatives { get; init; }

    /// <summary>Coverage against the budget.</summary>
    public Frontier? Frontier { get; init; }

    /// <summary>What drivers pay for a kWh, for the stations' subsidies.</summary>
    public double? PricePerKwh { get; init; }

    /// <summary>Outlines behind the map.</summary>
    public Backdrop? Backdrop { get; init; }

    /// <summary>Strategies to set beside the plan.</summary>
    public Comparison? Comparison { get; init; }

    /// <summary>A sweep.</summary>
    public Sweep? Sweep { get; init; }
}
