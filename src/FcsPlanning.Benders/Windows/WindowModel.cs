namespace FcsPlanning.Benders;

/// <summary>
/// A relaxation of one subproblem, at the size of a single step: the rows of a window's steps, added up by name. At the floor's
/// prices a day's excess is a sum of priced slacks, none of them negative, so the slacks of these rows alone are a bound on it.
/// </summary>
internal sealed class WindowModel
{
    // A smaller dual or reduced cost is a solver's rounding, and its sign cannot be trusted.
    private const double DualNoise = 1e-9;

    private readonly Decomposition decomposition;
    private readonly Window window;
    private readonly Model master;
    private readonly Action<MovingBound> addLazily;
    private readonly ParametricProgram program;
    private readonly double[] reducedCosts;
    private readonly ILookup<int, PricedRow> boundsOfColumn;
    private readonly FormBuilder excess = new();

    /// <summary>Adds the window to a master. Bounds that move with the plan go to <paramref name="addLazily"/>, since few of them bind.</summary>
    public WindowModel(Decomposition decomposition, Window window, Model master, Action<MovingBound> addLazily)
    {
        this.decomposition = decomposition;
        this.window = window;
        this.master = master;
        this.addLazily = addLazily;

        var day = decomposition.Problem.Recourse.ProgramOf(window.Subproblem.Period, window.Subproblem.Day);
        var duals = decomposition.Floor.DualsOf(window.Subproblem);
        program = day.Program;
        reducedCosts = ReducedCosts(program, duals);
        var rows = program
            .Rows.Zip(duals, (row, dual) => new PricedRow(row, dual))
            .ToLookup(priced => priced.Row.IsBound);
        boundsOfColumn = rows[true].ToLookup(bound => bound.Row.Own.Columns[0], Normalised);

        var scopes = Enumerable
            .Range(window.First, window.Length)
            .Select(step => day.StepScopes[step % day.StepScopes.Length])
            .ToHashSet();
        var sums = rows[false]
            .Where(priced => scopes.Contains(priced.Row.Scope))
            .GroupBy(priced => priced.Row.Name)
            .Select(Sum)
            .ToList();
        var masterColumns = AlikeColumns(sums).ToDictionary(alike => alike[0], AddColumn);
        foreach (var sum in sums)
        {
            AddRow(sum, masterColumns);
        }

        Excess = excess.Build();
    }

    /// <summary>A form in the master that is never above the subproblem's excess.</summary>
    public LinearForm Excess { get; }

    /// <summary>By column; zero where it is noise, or would rest on an infinite bound.</summary>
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

        for (var j = 0; j < costs.Length; j++)
        {
            var restsOn = costs[j] > 0 ? program.Columns[j].Lower : program.Columns[j].Upper;
            costs[j] = Math.Abs(costs[j]) > DualNoise && double.IsFinite(restsOn) ? costs[j] : 0;
        }

        return costs;
    }

    /// <summary>The sum of rows. Its slack is priced at the least of their prices.</summary>
    private static PricedRow Sum(IEnumerable<PricedRow> named)
    {
        var rows = named.ToList();
        var sum = rows[0].Row with
        {
            Own = LinearForm.Sum(rows.Select(priced => priced.Row.Own)),
            Inputs = LinearForm.Sum(rows.Select(priced => priced.Row.Inputs)),
            Lower = rows.Sum(priced => priced.Row.Lower),
            Upper = rows.Sum(priced => priced.Row.Upper),
        };

        var nearestZero = Math.Clamp(0, rows.Min(priced => priced.Dual), rows.Max(priced => priced.Dual));
        return new PricedRow(sum, Math.Abs(nearestZero) > DualNoise ? nearestZero : 0);
    }

    /// <summary>A bound with a coefficient of 1 on its column.</summary>
    private static PricedRow Normalised(PricedRow bound)
    {
        var row = bound.Row;
        var factor = row.Own.Coefficients[0];
        var (lower, upper) = factor > 0 ? (row.Lower, row.Upper) : (row.Upper, row.Lower);
        return new PricedRow(
            row with
            {
                Inputs = row.Inputs.Times(1 / factor),
                Lower = lower / factor,
                Upper = upper / factor,
            },
            bound.Dual * factor
        );
    }

    /// <summary>Columns that enter the sums alike act as one. A battery's levels between the first step and the last cancel out.</summary>
    private IEnumerable<int[]> AlikeColumns(List<PricedRow> sums)
    {
        var entries = sums.SelectMany(
            (sum, i) => sum.Row.Own.Terms.Select(term => (term.Column, Entry: Invariant($"{i}:{term.Coefficient}")))
        );
        var columns = entries.GroupBy(term => term.Column, term => term.Entry);
        var alike = columns.GroupBy(
            column => (program.Columns[column.Key].LocalName, Entries: string.Join(' ', column)),
            column => column.Key
        );
        return alike.Select(group => group.ToArray());
    }

    /// <summary>Adds the sum of some columns, with the bounds that all of them have.</summary>
    private int AddColumn(int[] alike)
    {
        var range = Sum(alike.Select(OwnBoundsOf));
        var column = master.AddVariable(program.Columns[alike[0]].LocalName, range.Row.Lower, range.Row.Upper);
        Charge(range, new FormBuilder().Add(column.Index, 1));

        var byName = alike
            .SelectMany(j => boundsOfColumn[j].DistinctBy(bound => bound.Row.Name))
            .GroupBy(bound => bound.Row.Name);
        foreach (var bound in byName.Where(named => named.Count() == alike.Length).Select(Sum))
        {
            var form = Charge(bound, new FormBuilder().Add(column.Index, 1));
            var (least, most) = InFirstStage(bound.Row.Inputs).RangeOver(decomposition.Columns);
            column.SetBounds(
                Math.Max(column.Lower, bound.Row.Lower - most),
                Math.Min(column.Upper, bound.Row.Upper - least)
            );
            if (least < most)
            {
                addLazily(new MovingBound(window, form, bound.Row.Lower, bound.Row.Upper));
            }
        }

        return column.Index;
    }

    private PricedRow OwnBoundsOf(int j)
    {
        var column = program.Columns[j];
        return new PricedRow(
            new ParametricRow("", column.Scope, LinearForm.Zero, LinearForm.Zero, column.Lower, column.Upper),
            reducedCosts[j]
        );
    }

    private void AddRow(PricedRow sum, Dictionary<int, int> masterColumns)
    {
        var own = new FormBuilder();
        foreach (var (column, coefficient) in sum.Row.Own.Terms)
        {
            if (masterColumns.TryGetValue(column, out var masterColumn))
            {
                own.Add(masterColumn, coefficient);
            }
        }

        master.Add(sum.Row.Name, Charge(sum, own), sum.Row.Lower, sum.Row.Upper);
    }

    /// <summary>Completes a row's form in the master, and counts its priced slack as excess.</summary>
    private LinearForm Charge(PricedRow priced, FormBuilder own)
    {
        var (row, dual) = priced;
        var form = own.Add(InFirstStage(row.Inputs)).Build();
        if (dual != 0 && row.Lower != row.Upper && double.IsFinite(row.SideOf(dual)))
        {
            excess.Add(form, dual);
            excess.Constant -= dual * row.SideOf(dual);
        }

        return form;
    }

    private LinearForm InFirstStage(LinearForm inputs) =>
        decomposition.Problem.Recourse.Substitute(window.Subproblem.Period, window.Subproblem.Scenario, inputs);

    private sealed record PricedRow(ParametricRow Row, double Dual);
}
