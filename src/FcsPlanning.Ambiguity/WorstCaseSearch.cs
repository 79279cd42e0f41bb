using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>How far a set is from holding a distribution.</summary>
/// <param name="Violation">The least amount by which all limits must be widened; zero if the set is not empty.</param>
/// <param name="Weights">By row: Farkas' weights on those that cannot all hold.</param>
/// <param name="Point">The values of the set's columns that come closest.</param>
public sealed record Conflict(double Violation, double[] Weights, double[] Point);

/// <summary>Finds worst cases in one set again and again, for changing costs and limits. It belongs to one thread.</summary>
public sealed class WorstCaseSearch : IDisposable
{
    // Well below the solver's feasibility tolerance: a set that misses by this much has no distribution.
    private const double LeastViolation = 1e-9;

    // The costs are scaled to span this much, which keeps their differences far above the solver's tolerances.
    private const double ScaledSpread = 1e3;

    // A smaller difference between costs, as a share of them, is rounding.
    private const double CostRounding = 1e-12;

    private readonly DistributionSet set;
    private readonly Model model = new();
    private readonly Variable violation;
    private readonly ISolverSession session;

    // By family, the row whose limit was the lowest in the last solve.
    private readonly int[] tightest;

    /// <summary>Opens a session of the solver.</summary>
    public WorstCaseSearch(ISolver solver, DistributionSet set)
    {
        ArgumentNullException.ThrowIfNull(solver);
        ArgumentNullException.ThrowIfNull(set);
        this.set = set;
        foreach (var isFree in set.IsFree)
        {
            model.AddVariable("weight", isFree ? double.NegativeInfinity : 0);
        }
        violation = model.AddVariable("violation");
        foreach (var family in set.Families)
        {
            var widened = new FormBuilder().Add(family.Terms).Add(violation.Index, family.IsEquation ? 0 : -1);
            model.Add(set.Rows[family.Rows[0]].Name, widened.Build(), 0, 0);
        }

        tightest = new int[set.Families.Length];
        session = solver.Open(model);
    }

    /// <summary>Null if no distribution meets the limits.</summary>
    /// <param name="costs">By scenario.</param>
    /// <param name="limits">By row, such as <see cref="DistributionSet.LimitsAt"/> gives.</param>
    public WorstCase? Find(double[] costs, double[] limits)
    {
        ArgumentNullException.ThrowIfNull(costs);
        ArgumentNullException.ThrowIfNull(limits);

        // Only differences between scenarios matter, and they can be tiny or huge beside the costs.
        var least = costs.Min();
        var spread = Math.Max((costs.Max() - least) / ScaledSpread, CostRounding * Math.Abs(least));
        var scale = spread > 0 ? spread : 1;
        model.Minimize(costs.Select((cost, s) => (least - cost) / scale * model.Variables[s]).Sum());
        var solution = Solve(limits, mostViolation: 0);
        // HiGHS can fail to decide a set that is just empty. With elastic limits there is always an optimum to go by.
        if (
            solution.Status == SolveStatus.Infeasible
            || (solution.Status == SolveStatus.Failed && Explain(limits).Violation > LeastViolation)
        )
        {
            return null;
        }

        var point = solution.Required("a worst-case distribution").Values[..^1];
        var total = point.Take(costs.Length).Sum(probability => Math.Max(0, probability));
        for (var s = 0; s < costs.Length; s++)
        {
            point[s] = Math.Max(0, point[s]) / total;
        }

        return new WorstCase(
            point,
            costs.Length,
            costs.Zip(point, (cost, probability) => cost * probability).Sum(),
            DualsByRow(solution, -scale)
        );
    }

    /// <summary>The least amount by which all limits must be widened for some distribution to meet them.</summary>
    public Conflict Explain(double[] limits)
    {
        ArgumentNullException.ThrowIfNull(limits);
        model.Minimize(violation);
        var solution = Solve(limits, double.PositiveInfinity);
        return solution.Status == SolveStatus.Infeasible
            ? throw new ArgumentException(
                "The equations of the ambiguity set contradict each other, whatever the plan."
            )
            : new Conflict(solution.Required("an ambiguity set").Objective, DualsByRow(solution, -1), solution.Values);
    }

    /// <inheritdoc/>
    public void Dispose() => session.Dispose();

    private double[] DualsByRow(Solution solution, double factor)
    {
        var duals = new double[set.Rows.Length];
        for (var family = 0; family < tightest.Length; family++)
        {
            duals[tightest[family]] = factor * solution.Duals[family];
        }

        return duals;
    }

    private Solution Solve(double[] limits, double mostViolation)
    {
        violation.SetBounds(0, mostViolation);
        for (var k = 0; k < tightest.Length; k++)
        {
            var family = set.Families[k];
            tightest[k] = family.Rows[0];
            foreach (var row in family.Rows)
            {
                if (limits[row] < limits[tightest[k]])
                {
                    tightest[k] = row;
                }
            }

            var limit = limits[tightest[k]];
            model.Rows[k].SetBounds(family.IsEquation ? limit : double.NegativeInfinity, limit);
        }

        return session.SolveWithRetry(SolveOptions.Default, CancellationToken.None);
    }
}
