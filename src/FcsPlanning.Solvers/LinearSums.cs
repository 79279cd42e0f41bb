namespace FcsPlanning.Solvers;

/// <summary>Σ for linear expressions.</summary>
public static class LinearSums
{
    /// <summary>The sum of the expressions.</summary>
    public static LinearExpression Sum(this IEnumerable<LinearExpression> terms) => LinearExpression.SumOf([.. terms]);

    /// <summary>The sum of one expression per item.</summary>
    public static LinearExpression Sum<T>(this IEnumerable<T> items, Func<T, LinearExpression> term) =>
        items.Select(term).Sum();
}
