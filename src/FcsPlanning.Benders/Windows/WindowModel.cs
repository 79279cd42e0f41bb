namespace FcsPlanning.Benders;

/// <summary>
/// A relaxation of one operating LP, at the size of a single step: the rows of a window's steps, added up by name. At the floor's
/// prices a day's excess is a sum of priced slacks, none of them negative, so the slacks of these rows alone are a bound on it.
/// </summary>
internal sealed class WindowModel
{
    private const double Noise = 1e-9;

    private readonly PlanningProblem problem;
    private readonly BlockId id;
    private readonly FormBuilder excess = FormBuilder.Rent();

    /// <summary>Adds the window to a master. Bounds that move with the plan go to <paramref name="addLazily"/>, since few of them bind.</summary>
    public WindowModel(Decomposition parts, Window window, Model master, Action<LinearForm, double, double> addLazily)
    {
        problem = parts.Problem;
        id = window.Block;
        var block = problem.Recourse.Block(id.Period, id.Day);
        var program = block.Program;
        var duals = parts.Floor.DualsOf(id);
        var scopes = Enumerable
            .Range(window.First, window.Length)
            .Select(t => block.Day.Steps[t % block.Day.Steps.Count].Model)
            .ToHashSet();
        var priced = program.Rows.Zip(duals, (row, dual) => new PricedRow(row, dual)).ToList();
        var sums = priced
            .Where(row => !row.Row.IsBound && scopes.Contains(row.Row.Scope))
            .GroupBy(row => row.Row.Name)
            .Select(Sum)
            .ToList();
        var bounds = priced.Where(row => row.Row.IsBound).ToLookup(row => row.Row.Own.Columns[0], Normalised);
        var reducedCosts = ReducedCosts(program, duals);

        // Columns that enter the sums alike act as one. A battery's levels between the first step and the last cancel out.
        var columns = sums.SelectMany(
                (sum, i) => sum.Row.Own.Terms.Select(term => (term.Column, Entry: Invariant($"{i}:{term.Coefficient}")))
            )
            .GroupBy(term => term.Column, term => term.Entry)
            .GroupBy(column => (program.Columns[column.Key].LocalName, string.Join(' ', column)), column => column.Key)
            .ToDictionary(alike => alike.First(), alike => AddColumn([.. alike]));
        foreach (var sum in sums)
        {
            var own = sum
                .Row.Own.Terms.Where(term => columns.ContainsKey(term.Column))
                .Aggregate(FormBuilder.Rent(), (form, term) => form.Add(columns[term.Column], term.Coefficient));
            master.Add(sum.Row.Name, Charged(sum, own), sum.Row.Lower, sum.Row.Upper);
        }

        Excess = excess.Build();

        int AddColumn(int[] alike)
        {
            var first = program.Columns[alike[0]];
            var range = Sum(
                alike.Select(j => new PricedRow(
                    new(
                        "",
                        first.Scope,
                        LinearForm.Zero,
                        LinearForm.Zero,
                        program.Columns[j].Lower,
                        program.Columns[j].Upper
                    ),
                    reducedCosts[j]
                ))
            );
            var column = master.AddVariable(first.LocalName, range.Row.Lower, range.Row.Upper);
            Charged(range, FormBuilder.Rent().Add(column.Index, 1));
            var shared = alike
                .SelectMany(j => bounds[j].DistinctBy(bound => bound.Row.Name))
                .GroupBy(bound => bound.Row.Name)
                .Where(named => named.Count() == alike.Length);
            foreach (var bound in shared.Select(Sum))
            {
                var form = Charged(bound, FormBuilder.Rent().Add(column.Index, 1));
                var (least, most) = Cut.Range(
                    problem.Recourse.Substitute(id.Period, id.Scenario, bound.Row.Inputs),
                    parts.Columns
                );
                column.SetBounds(
                    Math.Max(column.Lower, bound.Row.Lower - most),
                    Math.Min(column.Upper, bound.Row.Upper - least)
                );
                if (least < most)
                {
                    addLazily(form, bound.Row.Lower, bound.Row.Upper);
                }
            }

            return column.Index;
        }
    }

    /// <summary>A form in the master that is never above the LP's excess.</summary>
    public LinearForm Excess { get; }

    public static double[] ReducedCosts(ParametricProgram program, double[] duals)
    {
        var costs = new double[program.Columns.Length];
        foreach (var (column, coefficient) in program.OwnCost.Terms)
        {
            costs[column] = coefficient;
        }

        for (var i = 0; i < duals.Length; i++)
        {
            var own = program.Rows[i].Own;
            for (var k = 0; duals[i] != 0 && k < own.Count; k++)
            {
                costs[own.Columns[k]] -= duals[i] * own.Coefficients[k];
            }
        }

        return
        [
            .. costs.Select(
                (cost, j) =>
                    Math.Abs(cost) > Noise
                    && double.IsFinite(cost > 0 ? program.Columns[j].Lower : program.Columns[j].Upper)
                        ? cost
                        : 0
            ),
        ];
    }

    /// <summary>The sum of rows. Its slack is priced at the least of their prices.</summary>
    private static PricedRow Sum(IEnumerable<PricedRow> named)
    {
        var rows = named.ToList();
        var lowest = rows.Min(row => row.Dual);
        var highest = rows.Max(row => row.Dual);
        return new PricedRow(
            rows[0].Row with
            {
                Own = rows.Aggregate(FormBuilder.Rent(), (sum, row) => sum.Add(row.Row.Own)).Build(),
                Inputs = rows.Aggregate(FormBuilder.Rent(), (sum, row) => sum.Add(row.Row.Inputs)).Build(),
                Lower = rows.Select(row => row.Row.Lower).Sum(),
                Upper = rows.Select(row => row.Row.Upper).Sum(),
            },
            lowest > Noise ? lowest
                : highest < -Noise ? highest
                : 0
        );
    }

    /// <summary>A bound with a coefficient of 1 on its column.</summary>
    private static PricedRow Normalised(PricedRow bound)
    {
        var row = bound.Row;
        var factor = bound.Row.Own.Coefficients[0];
        var (lower, upper) = factor > 0 ? (row.Lower, row.Upper) : (row.Upper, row.Lower);
        return new PricedRow(
            row with
            {
                Inputs = FormBuilder.Rent().Add(row.Inputs, 1 / factor).Build(),
                Lower = lower / factor,
                Upper = upper / factor,
            },
            bound.Dual * factor
        );
    }

    /// <summary>Completes a row's form in the master, and counts its priced slack as excess.</summary>
    private LinearForm Charged(PricedRow priced, FormBuilder own)
    {
        var (row, dual) = priced;
        var form = own.Add(problem.Recourse.Substitute(id.Period, id.Scenario, row.Inputs)).Build();
        if (dual != 0 && row.Lower != row.Upper && double.IsFinite(row.SideOf(dual)))
        {
            excess.Add(form, dual).Constant -= dual * row.SideOf(dual);
        }

        return form;
    }

    private sealed record PricedRow(ParametricRow Row, double Dual);
}
