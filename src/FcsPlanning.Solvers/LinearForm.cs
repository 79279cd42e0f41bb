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

    /// <summary>The form with no terms.</summary>
    public static LinearForm Zero { get; } = new([], [], 0);

    /// <summary>Tells forms apart by their terms, in the order written, and their constant.</summary>
    public static IEqualityComparer<LinearForm> ByTerms { get; } = new FormComparer();

    /// <summary>Each column with its coefficient.</summary>
    public IEnumerable<(int Column, double Coefficient)> Terms => columns.Zip(coefficients);

    /// <summary>The form with these terms.</summary>
    public static LinearForm Of(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, double constant)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(coefficients.Length, columns.Length);
        var sum = new FormBuilder { Constant = constant };
        for (var k = 0; k < columns.Length; k++)
        {
            sum.Add(columns[k], coefficients[k]);
        }

        return sum.Build();
    }

    /// <summary>The sum of forms.</summary>
    public static LinearForm Sum(IEnumerable<LinearForm> forms) =>
        forms.Aggregate(new FormBuilder(), (sum, form) => sum.Add(form)).Build();

    /// <summary>This form plus a multiple of another.</summary>
    public LinearForm Plus(LinearForm other, double factor = 1) =>
        new FormBuilder().Add(this).Add(other, factor).Build();

    /// <summary>A multiple of this form.</summary>
    public LinearForm Times(double factor) => new FormBuilder().Add(this, factor).Build();

    /// <summary>The values that the form can take within the bounds of a model's columns.</summary>
    public (double Least, double Most) RangeOver(IReadOnlyList<Variable> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        var least = Constant;
        var most = Constant;
        foreach (var (column, coefficient) in Terms)
        {
            var atLower = coefficient * variables[column].Lower;
            var atUpper = coefficient * variables[column].Upper;
            least += Math.Min(atLower, atUpper);
            most += Math.Max(atLower, atUpper);
        }

        return (least, most);
    }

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

    /// <summary>The same terms with another constant.</summary>
    public LinearForm WithConstant(double constant) => new(columns, coefficients, constant);
}
