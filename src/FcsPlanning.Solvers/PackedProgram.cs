namespace FcsPlanning.Solvers;

/// <summary>What each solve reads of a program, in flat arrays. Following each row's references takes several times as long.</summary>
internal sealed class PackedProgram
{
    private readonly int inputCount;
    private readonly (int Row, int Input, double Coefficient)[] inputTerms;
    private readonly ImmutableArray<ParametricRow> rows;

    public PackedProgram(ImmutableArray<Variable> columns, ImmutableArray<ParametricRow> rows, int inputCount)
    {
        Ranges = columns.Select(column => (column.Lower, column.Upper)).ToArray();
        this.inputCount = inputCount;
        Sides = new RowSides[rows.Length];

        for (var i = 0; i < rows.Length; i++)
        {
            var (_, _, own, inputs, lower, upper) = rows[i];
            var (column, factor) = rows[i].IsBound ? (own.Columns[0], own.Coefficients[0]) : (-1, 1);
            Sides[i] = new RowSides(lower - inputs.Constant, upper - inputs.Constant, column, factor);
        }

        inputTerms = TermsOf(rows, row => row.Inputs);
        this.rows = rows;
    }

    /// <summary>The columns' own bounds.</summary>
    public (double Lower, double Upper)[] Ranges { get; }

    public RowSides[] Sides { get; }

    private (int Row, int Column, double Coefficient)[] OwnTerms => field ??= TermsOf(rows, row => row.Own);

    public bool HasMatrixOf(PackedProgram other) =>
        Ranges.Length == other.Ranges.Length
        && Sides.Length == other.Sides.Length
        && OwnTerms.AsSpan().SequenceEqual(other.OwnTerms);

    /// <summary>What the inputs add to each row.</summary>
    public void FillShifts(double[] inputs, double[] shifts)
    {
        Array.Clear(shifts);
        foreach (var (row, input, coefficient) in inputTerms)
        {
            shifts[row] += coefficient * inputs[input];
        }
    }

    /// <summary>How the optimal value moves with each input through the rows, by their duals.</summary>
    public double[] Slopes(double[] duals)
    {
        var slopes = new double[inputCount];
        foreach (var (row, input, coefficient) in inputTerms)
        {
            slopes[input] -= coefficient * duals[row];
        }

        return slopes;
    }

    private static (int, int, double)[] TermsOf(
        ImmutableArray<ParametricRow> rows,
        Func<ParametricRow, LinearForm> part
    )
    {
        var terms = new (int, int, double)[rows.Select(row => part(row).Count).Sum()];
        var next = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            var form = part(rows[i]);
            for (var k = 0; k < form.Count; k++)
            {
                terms[next++] = (i, form.Columns[k], form.Coefficients[k]);
            }
        }

        return terms;
    }
}

/// <summary>A row's bounds with all inputs at zero and, if it has only one own column, that column and its coefficient; else −1 and 1.</summary>
internal readonly record struct RowSides(double Lower, double Upper, int Column, double Factor);
