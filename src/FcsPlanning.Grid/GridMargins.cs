namespace FcsPlanning.Grid;

/// <summary>What is kept free of one line's limits.</summary>
/// <param name="Line">The line's id.</param>
/// <param name="Kw">Of its active limit.</param>
/// <param name="Kvar">Of its reactive limit.</param>
public sealed record LineMargin(string Line, double Kw, double Kvar);

/// <summary>What a lossless model must keep free of a grid's limits, so that its flows stay within them under AC.</summary>
public sealed record GridMargins
{
    /// <summary>The lines that have a margin.</summary>
    public IReadOnlyList<LineMargin> Lines { get; init; } = [];

    /// <summary>What is added to the lowest voltage allowed.</summary>
    public double LowVoltagePu { get; init; }

    /// <summary>What is taken off the highest.</summary>
    public double HighVoltagePu { get; init; }

    /// <summary>The grid with its limits drawn in, but never so far that it could not stand idle.</summary>
    public PowerGrid Tighten(PowerGrid grid)
    {
        ArgumentNullException.ThrowIfNull(grid);
        var margins = Lines.ToLookup(margin => margin.Line);
        var (low, high) = grid.VoltageRangePu;
        return grid with
        {
            VoltageRangePu = (
                Math.Min(low + LowVoltagePu, grid.SourceVoltagePu),
                Math.Max(high - HighVoltagePu, grid.SourceVoltagePu)
            ),
            Lines = [.. grid.Lines.Select(line => margins[line.Id].Aggregate(line, Tighten))],
        };
    }

    private static Line Tighten(Line line, LineMargin margin) =>
        line with
        {
            MaxKw = Less(line.MaxKw, margin.Kw),
            MaxKvar = Less(line.MaxKvar, margin.Kvar),
        };

    private static double? Less(double? limit, double margin) =>
        limit is { } given ? Math.Max(0, given - margin) : null;
}
