namespace FcsPlanning.Benders;

/// <summary>The master's optimum within a box.</summary>
internal sealed class Relaxation(Decomposition parts, Box box, Solution solution, PeriodOutlook[] periods)
{
    private const double Whole = 1e-6;
    private const double Hair = 2e-5;
    private const double LongestWay = 200;

    public Box Box => box;

    public double Bound => solution.Objective;

    /// <summary>False while the box is so wide that no one distribution suits all its schedules.</summary>
    public bool HasWorstCases => periods.All(period => period.Worst is not null);

    public double[] Values => solution.Values;

    public double[] ReducedCosts => solution.ReducedCosts;

    public PeriodOutlook[] Periods => periods;

    /// <summary>The first stage, cleaned of the solver's tolerances so that every operating LP is feasible at it.</summary>
    public double[] Point => field ??= Clean();

    /// <summary>
    /// Where to take cuts: a hair towards having everything. At a site with nothing, the duals are free to claim that a first battery or
    /// charger would cure all, and the master would try each site in turn. A whole plan needs its exact cost, so it is not moved.
    /// </summary>
    public double[] Inner =>
        field ??= parts.Columns.All(column => !column.IsInteger || IsWhole(Values[column.Index]))
            ? Point
            :
            [
                .. Point.Select(
                    (value, j) =>
                        j < parts.Problem.FirstStage.Model.Variables.Count
                            ? value + Hair * Math.Min(parts.Columns[j].Upper - value, LongestWay)
                            : value
                ),
            ];

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Whole;

    public double ExcessOf(BlockId id) => Values[parts.ExcessColumn(id)];

    private double[] Clean()
    {
        var point = new double[parts.Columns.Count];
        foreach (var column in parts.Columns)
        {
            var value = Values[column.Index];
            point[column.Index] = Math.Clamp(
                column.IsInteger ? Math.Min(Math.Ceiling(value - Whole), value + 20 * Whole) : value,
                column.Lower,
                column.Upper
            );
        }

        parts.Problem.FirstStage.Stops.Fill(point);
        return point;
    }
}

/// <summary>One period at a master's optimum.</summary>
/// <param name="Costs">The master's estimate for each scenario.</param>
/// <param name="Worst">The worst distribution that suits every schedule in the box; null if none suits them all.</param>
/// <param name="RowWeights">Per row of the set: its dual, or without a distribution its share in the conflict.</param>
internal sealed record PeriodOutlook(double[] Costs, WorstCase? Worst, double[] RowWeights);
