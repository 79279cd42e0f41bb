namespace FcsPlanning.Benders;

/// <summary>excess(Block) ≥ Form, or 0 ≥ Form where there is no block. The form is in the first stage, and holds for every plan.</summary>
internal sealed class Cut(BlockId? block, LinearForm form)
{
    private const double Negligible = 1e-8;

    public BlockId? Block => block;

    public LinearForm Form => form;

    /// <summary>The last round in which a master needed it.</summary>
    public int LastUsed { get; set; }

    /// <summary>A cut with negligible terms relaxed away, and no coefficient of a binary larger than it need be.</summary>
    public static Cut Tidy(BlockId? block, LinearForm form, IReadOnlyList<Variable> columns)
    {
        var tidy = FormBuilder.Rent();
        var most = Range(form, columns).Most;
        tidy.Constant = form.Constant;
        foreach (var (column, coefficient) in form.Terms)
        {
            var variable = columns[column];
            if (
                Math.Abs(coefficient) * Math.Max(1, variable.Upper - variable.Lower)
                < Negligible * (1 + Math.Abs(form.Constant) / 100)
            )
            {
                tidy.Constant += coefficient * (coefficient > 0 ? variable.Lower : variable.Upper);
            }
            else
            {
                // Once a binary at 1 takes the form to zero whatever the rest, more would only weaken the relaxation.
                tidy.Add(
                    column,
                    variable is { IsInteger: true, Lower: 0, Upper: 1 } && most > 0
                        ? Math.Max(coefficient, -most)
                        : coefficient
                );
            }
        }

        return new Cut(block, tidy.Build());
    }

    /// <summary>The values that a form can take within the bounds of its columns.</summary>
    public static (double Least, double Most) Range(LinearForm form, IReadOnlyList<Variable> columns)
    {
        var least = form.Constant;
        var most = form.Constant;
        foreach (var (column, coefficient) in form.Terms)
        {
            var one = coefficient * columns[column].Lower;
            var other = coefficient * columns[column].Upper;
            least = least + Math.Min(one, other);
            most = most + Math.Max(one, other);
        }

        return (least, most);
    }
}
