namespace FcsPlanning.Solvers;

/// <summary>Solvers take NaN without a word and return nonsense, so models refuse it.</summary>
internal static class Bounds
{
    public static bool AreNumbers(double lower, double upper) =>
        lower < double.PositiveInfinity && upper > double.NegativeInfinity;

    public static ArgumentException Fault(string name, double lower, double upper) =>
        new(
            Invariant(
                $"'{name}' has the bounds [{lower}, {upper}]. Give numbers; only a lower bound may be -∞, and only an upper one +∞."
            )
        );

    public static void RequireFinite(string name, LinearForm form)
    {
        var finite = double.IsFinite(form.Constant);
        foreach (var coefficient in form.Coefficients)
        {
            finite &= double.IsFinite(coefficient);
        }

        if (!finite)
        {
            throw new ArgumentException(
                $"'{name}' has a coefficient that is NaN or infinite. Look for a division by zero."
            );
        }
    }
}
