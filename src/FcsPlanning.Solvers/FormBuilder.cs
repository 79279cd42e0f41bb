namespace FcsPlanning.Solvers;

/// <summary>Adds up terms by column in linear time. <see cref="Build"/> hands the builder back to its thread's pool.</summary>
internal sealed class FormBuilder
{
    [ThreadStatic]
    private static Stack<FormBuilder>? idle;

    private readonly List<int> touched = [];
    private double[] sums = [];
    private bool[] isTouched = [];

    private FormBuilder() { }

    public double Constant { get; set; }

    public static FormBuilder Rent() => idle is { Count: > 0 } ? idle.Pop() : new FormBuilder();

    public FormBuilder Add(int column, double coefficient)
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
        return this;
    }

    public FormBuilder Add(LinearForm form, double factor = 1)
    {
        Constant += factor * form.Constant;
        for (var k = 0; k < form.Count; k++)
        {
            Add(form.Columns[k], factor * form.Coefficients[k]);
        }

        return this;
    }

    public LinearForm Build()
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

        var form = new LinearForm(columns, coefficients, Constant);
        touched.Clear();
        Constant = 0;
        (idle ??= new()).Push(this);
        return form;
    }
}
