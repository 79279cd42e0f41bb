namespace FcsPlanning.Solvers;

/// <summary>What each solve reads of a program, in flat arrays. Following each row's references takes several times as long.</summary>
internal sealed class PackedProgram
{
    private readonly int inputCount;
    private readonly (int Row, int Input, double Coefficient)[] inputTerms;

    public PackedProgram(ImmutableArray<Variable> columns, ImmutableArray<ParametricRow> rows, int inputCount)
    {
        Ranges = columns.Select(column => (column.Lower, column.Upper)).ToArray();
        this.inputCount = inputCount;
        Sides = new RowSides[rows.Length];
        List<(int, int, double)> terms = [];
        for (var i = 0; i < rows.Length; i++)
        {
            var (_, _, own, inputs, lower, upper) = rows[i];
            var (column, factor) = rows[i].IsBound ? (own.Columns[0], own.Coefficients[0]) : (-1, 1);
            Sides[i] = new RowSides(lower - inputs.Constant, upper - inputs.Constant, column, factor);
            for (var k = 0; k < inputs.Count; k++)
            {
                terms.Add((i, inputs.Columns[k], inputs.Coefficients[k]));
            }
        }

        inputTerms = [.. terms];
    }

    /// <summary>The columns' own bounds.</summary>
    public (double Lower, double Upper)[] Ranges { get; }

    public RowSides[] Sides { get; }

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
}

/// <summary>A row's bounds with all inputs at zero and, if it has only one own column, that column and its coefficient; else −1 and 1.</summary>
internal readonly record struct RowSides(double Lower, double Upper, int Column, double Factor);
