namespace FcsPlanning.Solvers;

/// <summary>Adds up terms by column number, in linear time. It builds one form, on the thread that created it.</summary>
public sealed class FormBuilder
{
    private Accumulator? accumulator = Accumulator.Rent();

    /// <summary>The constant term.</summary>
    public double Constant { get; set; }

    private Accumulator Sums =>
        accumulator ?? throw new InvalidOperationException("This builder has built its form. Create another.");

    /// <summary>Adds one term.</summary>
    public FormBuilder Add(int column, double coefficient)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(column);
        Sums.Add(column, coefficient);
        return this;
    }

    /// <summary>Adds a form.</summary>
    public FormBuilder Add(LinearForm form) => Add(form, factor: 1);

    /// <summary>Adds a multiple of a form.</summary>
    public FormBuilder Add(LinearForm form, double factor)
    {
        ArgumentNullException.ThrowIfNull(form);
        var sums = Sums;
        Constant += factor * form.Constant;
        for (var k = 0; k < form.Count; k++)
        {
            sums.Add(form.Columns[k], factor * form.Coefficients[k]);
        }

        return this;
    }

    /// <summary>The sum, with its terms in the order in which their columns first came.</summary>
    public LinearForm Build()
    {
        var form = Sums.Drain(Constant);
        accumulator = null;
        return form;
    }

    /// <summary>Its arrays are as long as the model is wide, so each thread keeps them for its next form.</summary>
    private sealed class Accumulator
    {
        [ThreadStatic]
        private static Stack<Accumulator>? idle;

        private readonly List<int> touched = [];
        private double[] sums = [];
        private bool[] isTouched = [];

        public static Accumulator Rent() => idle is { Count: > 0 } ? idle.Pop() : new Accumulator();

        public void Add(int column, double coefficient)
        {
            if (column >= sums.Length)
            {
                Array.Resize(ref sums, 2 * column + 16);
                Array.Resize(ref isTouched, sums.Length);
            }

            if (!isTouched[column])
            {
                isTouched[column] = true;
                touched.Add(column);
            }

            sums[column] += coefficient;
        }

        public LinearForm Drain(double constant)
        {
            var count = 0;
            foreach (var column in touched)
            {
                count += sums[column] != 0 ? 1 : 0;
            }

            int[] columns = count == 0 ? [] : new int[count];
            double[] coefficients = count == 0 ? [] : new double[count];
            var next = 0;
            foreach (var column in touched)
            {
                if (sums[column] != 0)
                {
                    columns[next] = column;
                    coefficients[next] = sums[column];
                    next++;
                }

                sums[column] = 0;
                isTouched[column] = false;
            }

            touched.Clear();
            idle ??= new();
            idle.Push(this);
            return new LinearForm(columns, coefficients, constant);
        }
    }
}
