namespace FcsPlanning.Solvers;

/// <summary>A gathered expression as solvers read it: column numbers, their coefficients and a constant. Immutable.</summary>
public sealed class LinearForm
{
    private readonly int[] columns;
    private readonly double[] coefficients;

    internal LinearForm(int[] columns, double[] coefficients, double constant)
    {
        this.columns = columns;
        this.coefficients = coefficients;
        Constant = constant;
    }

    /// <summary>The <see cref="Variable.Index"/> of each term; none is repeated.</summary>
    public ReadOnlySpan<int> Columns => columns;

    /// <summary>The coefficient of each term; none is zero.</summary>
    public ReadOnlySpan<double> Coefficients => coefficients;

    /// <summary>The constant term.</summary>
    public double Constant { get; }

    /// <summary>The number of terms.</summary>
    public int Count => columns.Length;

    internal static LinearForm Zero { get; } = new([], [], 0);

    internal IEnumerable<(int Column, double Coefficient)> Terms => columns.Zip(coefficients);

    /// <summary>The value at a point that gives one number per column.</summary>
    public double ValueAt(ReadOnlySpan<double> point)
    {
        var value = Constant;
        for (var k = 0; k < columns.Length; k++)
        {
            value += coefficients[k] * point[columns[k]];
        }

        return value;
    }

    internal LinearForm WithConstant(double constant) => new(columns, coefficients, constant);
}
