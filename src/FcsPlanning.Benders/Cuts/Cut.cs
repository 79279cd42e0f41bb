namespace FcsPlanning.Benders;

/// <summary>
/// An optimality cut, excess(Subproblem) ≥ Form, or a feasibility cut, 0 ≥ Form, which has no subproblem. The form is in the
/// first stage, and holds for every plan.
/// </summary>
internal sealed class Cut(SubproblemId? subproblem, LinearForm form)
{
    /// <summary>Feasibility cuts count violations in MW or shares. Scaled up, a small one still shows above the master's tolerance.</summary>
    public const double FeasibilityScale = 1e3;

    // A term that can move a cut by less is noise in the duals. The limit grows by as much again for each hundred of the constant.
    private const double Negligible = 1e-8;
    private const double ConstantPerNegligible = 100;

    public SubproblemId? Subproblem => subproblem;

    public LinearForm Form => form;

    /// <summary>The last round in which a master needed it.</summary>
    public int LastUsed { get; set; }

    /// <summary>A cut with negligible terms relaxed away, and with the coefficients of binaries tightened.</summary>
    public static Cut Strengthened(SubproblemId? subproblem, LinearForm form, IReadOnlyList<Variable> columns)
    {
        var kept = new FormBuilder { Constant = form.Constant };
        var most = form.RangeOver(columns).Most;
        var negligible = Negligible * (1 + Math.Abs(form.Constant) / ConstantPerNegligible);
        foreach (var (column, coefficient) in form.Terms)
        {
            var variable = columns[column];
            if (Math.Abs(coefficient) * Math.Max(1, variable.Upper - variable.Lower) < negligible)
            {
                kept.Constant += coefficient * (coefficient > 0 ? variable.Lower : variable.Upper);
                continue;
            }

            // Once a binary at 1 takes the form to zero whatever the rest, more would only weaken the relaxation.
            var isBinary = variable is { IsInteger: true, Lower: 0, Upper: 1 };
            kept.Add(column, isBinary && most > 0 ? Math.Max(coefficient, -most) : coefficient);
        }

        return new Cut(subproblem, kept.Build());
    }
}
