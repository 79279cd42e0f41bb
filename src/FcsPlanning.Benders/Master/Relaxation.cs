namespace FcsPlanning.Benders;

/// <summary>The master's optimum at one node.</summary>
internal sealed class Relaxation(
    Decomposition decomposition,
    Domain domain,
    Solution solution,
    PeriodEstimate[] periods
)
{
    // The separation point lies this share of the way towards having everything, and that way counts for so many units at most.
    private const double Nudge = 2e-5;
    private const double LongestWay = 200;

    // An integer column is rounded up by at most this much, so that what it allows is never a rounding error short.
    private const double MostRoundingUp = 20 * Tolerances.Integrality;

    public Domain Domain => domain;

    public double Bound => solution.Objective;

    /// <summary>Its basis; null if the solver keeps none.</summary>
    public WarmStart? Start { get; init; }

    /// <summary>False while the domain is so wide that no one distribution suits all its schedules.</summary>
    public bool HasWorstCases => periods.All(period => period.Worst is not null);

    public double[] Values => solution.Values;

    public double[] ReducedCosts => solution.ReducedCosts;

    public PeriodEstimate[] Periods => periods;

    /// <summary>The first stage, cleaned of the solver's tolerances so that every subproblem is feasible at it.</summary>
    public double[] Point => field ??= Clean();

    /// <summary>
    /// Where to take cuts: a little inside the feasible region. At a site with nothing, the duals are free to claim that a first battery or
    /// charger would cure all, and the master would try each site in turn. A whole plan needs its exact cost, so it is not moved.
    /// </summary>
    public double[] SeparationPoint => field ??= IsIntegral ? Point : Nudged();

    private bool IsIntegral =>
        decomposition.Columns.All(column => !column.IsInteger || Tolerances.IsWhole(Values[column.Index]));

    public double ExcessOf(SubproblemId id) => Values[decomposition.ExcessColumn(id)];

    public Plan ToPlan() => decomposition.Problem.FirstStage.PlanAt(Values);

    private double[] Clean()
    {
        var point = new double[decomposition.Columns.Count];
        foreach (var column in decomposition.Columns)
        {
            var value = Values[column.Index];
            if (column.IsInteger)
            {
                value = Math.Min(Math.Ceiling(value - Tolerances.Integrality), value + MostRoundingUp);
            }

            point[column.Index] = Math.Clamp(value, column.Lower, column.Upper);
        }

        decomposition.Problem.FirstStage.FillFewestStops(point);
        return point;
    }

    private double[] Nudged()
    {
        double[] point = [.. Point];
        foreach (var column in decomposition.Problem.FirstStage.Columns)
        {
            point[column.Index] += Nudge * Math.Min(column.Upper - point[column.Index], LongestWay);
        }

        return point;
    }
}

/// <summary>One period at a master's optimum.</summary>
/// <param name="Costs">The master's estimate for each scenario.</param>
/// <param name="Worst">The worst distribution that suits every schedule in the domain; null if none suits them all.</param>
/// <param name="RowWeights">Per row of the set: its dual, or without a distribution its share in the conflict.</param>
internal sealed record PeriodEstimate(double[] Costs, WorstCase? Worst, double[] RowWeights)
{
    public double ProbabilityOf(int scenario) => Worst?.Probabilities[scenario] ?? 0;

    public bool HasWeight(int scenario) => ProbabilityOf(scenario) > Tolerances.Weight;
}
