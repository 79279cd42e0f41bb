namespace FcsPlanning.Solvers.OrTools;

/// <summary>OR-Tools passes on "optimal" even where a solver only means its scaled problem. This holds an LP's answer against the model itself.</summary>
internal static class Optimality
{
    private const double Tolerance = 1e-6;

    public static bool Holds(Model model, Solution solution)
    {
        var reducedCosts = new double[model.Variables.Count];
        var gap = 0.0;
        var isFeasible = true;
        Accumulate(model.Objective, 1);
        foreach (var row in model.Rows)
        {
            Accumulate(row.Terms, -solution.Dual(row));
            Check(row.Terms.ValueAt(solution.Values), row.Lower, row.Upper, solution.Dual(row));
        }

        foreach (var column in model.Variables)
        {
            Check(solution[column], column.Lower, column.Upper, reducedCosts[column.Index]);
        }

        return isFeasible && gap <= Tolerance / 10 * (10 + Math.Abs(solution.Objective));

        void Accumulate(LinearForm form, double factor)
        {
            for (var k = 0; k < form.Count; k++)
            {
                reducedCosts[form.Columns[k]] += factor * form.Coefficients[k];
            }
        }

        // A price must rest on the bound that its sign names. What it could gain by going there adds to the duality gap.
        void Check(double value, double lower, double upper, double price)
        {
            var slack = Tolerance * (1 + Math.Abs(value));
            var side = price > 0 ? lower : upper;
            isFeasible &=
                value >= lower - slack
                && value <= upper + slack
                && (double.IsFinite(side) || Math.Abs(price) <= Tolerance);
            gap += double.IsFinite(side) ? price * (value - side) : 0;
        }
    }
}
