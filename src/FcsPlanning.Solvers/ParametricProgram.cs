namespace FcsPlanning.Solvers;

/// <summary>A row Lower ≤ Own + Inputs ≤ Upper, with the terms in own columns kept apart from those in inputs.</summary>
internal sealed record ParametricRow(
    string Name,
    ModelScope Scope,
    LinearForm Own,
    LinearForm Inputs,
    double Lower,
    double Upper
)
{
    /// <summary>A row with one own column is a bound on that column, which moves with the inputs.</summary>
    public bool IsBound => Own.Count == 1;

    /// <summary>The bound that a dual value of this sign rests on.</summary>
    public double SideOf(double dual) => dual > 0 ? Lower : Upper;
}

/// <summary>
/// An LP whose first columns are inputs: quantities that are decided elsewhere. Written once, it can be solved for
/// given inputs, dualised, or embedded in a larger model with expressions for its inputs. Immutable.
/// </summary>
internal sealed class ParametricProgram
{
    public ParametricProgram(Model model, int inputCount)
    {
        InputCount = inputCount;
        Columns = [.. model.Variables.Skip(inputCount)];
        Rows =
        [
            .. model.Rows.Select(row => new ParametricRow(
                row.LocalName,
                row.Scope,
                OwnPart(row.Terms),
                InputPart(row.Terms),
                row.Lower,
                row.Upper
            )),
        ];
        OwnCost = OwnPart(model.Objective);
        InputCost = InputPart(model.Objective);

        // The columns keep their model alive, and its rows are not needed twice.
        model.Remove(model.Rows);
        if (Array.Find(Columns, column => column.IsInteger) is { } integer)
        {
            throw new ArgumentException(
                $"Variable '{integer}' is integer, but only investment decisions may be. Make it continuous, or add it as an asset."
            );
        }
    }

    public int InputCount { get; }

    public Variable[] Columns { get; }

    public ParametricRow[] Rows { get; }

    public PackedProgram Packed => field ??= new PackedProgram(Columns, Rows, InputCount);

    public LinearForm OwnCost { get; }

    /// <summary>The objective's terms in the inputs, and its constant.</summary>
    public LinearForm InputCost { get; }

    /// <summary>The form in the inputs that duals give: it meets the objective at these inputs, and is nowhere above the optimal value.</summary>
    public LinearForm Minorant(LinearForm inputCost, double[] duals, double[] inputs, double objective)
    {
        var sum = FormBuilder.Rent().Add(inputCost);
        var slopes = Packed.Slopes(duals);
        for (var input = 0; input < slopes.Length; input++)
        {
            sum.Add(input, slopes[input]);
        }

        var slope = sum.Build().WithConstant(0);
        return slope.WithConstant(objective - slope.ValueAt(inputs));
    }

    public bool HasMatrixOf(ParametricProgram other) =>
        ReferenceEquals(other, this)
        || (
            other.Columns.Length == Columns.Length
            && other.Rows.Length == Rows.Length
            && other
                .Rows.Zip(Rows)
                .All(pair =>
                    pair.First.Own.Columns.SequenceEqual(pair.Second.Own.Columns)
                    && pair.First.Own.Coefficients.SequenceEqual(pair.Second.Own.Coefficients)
                )
        );

    /// <summary>Copies the program into another model and returns its cost there.</summary>
    /// <param name="target">Where the copy goes.</param>
    /// <param name="substitute">Turns a form in the inputs into one in the target's columns.</param>
    public LinearForm Embed(ModelScope target, Func<LinearForm, LinearForm> substitute)
    {
        var first = target.Model.Variables.Count;
        foreach (var column in Columns)
        {
            target.AddVariable(column.Name, column.Lower, column.Upper);
        }

        foreach (var row in Rows)
        {
            target.Add(row.Scope.Qualify(row.Name), Join(row.Own, first, substitute(row.Inputs)), row.Lower, row.Upper);
        }

        return Join(OwnCost, first, substitute(InputCost));
    }

    /// <summary>One form from own columns that start at <paramref name="firstColumn"/> and the rest.</summary>
    public static LinearForm Join(LinearForm own, int firstColumn, LinearForm rest)
    {
        var sum = FormBuilder.Rent();
        for (var k = 0; k < own.Count; k++)
        {
            sum.Add(firstColumn + own.Columns[k], own.Coefficients[k]);
        }

        return sum.Add(rest).Build();
    }

    private LinearForm OwnPart(LinearForm form) => Part(form, InputCount, int.MaxValue, constant: 0);

    private LinearForm InputPart(LinearForm form) => Part(form, 0, InputCount, form.Constant);

    private static LinearForm Part(LinearForm form, int from, int to, double constant)
    {
        var part = FormBuilder.Rent();
        part.Constant = constant;
        for (var k = 0; k < form.Count; k++)
        {
            if (form.Columns[k] >= from && form.Columns[k] < to)
            {
                part.Add(form.Columns[k] - from, form.Coefficients[k]);
            }
        }

        return part.Build();
    }
}
