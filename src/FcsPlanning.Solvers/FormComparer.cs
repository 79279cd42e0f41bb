namespace FcsPlanning.Solvers;

/// <summary>Tells forms apart by their terms, in the order written, and their constant.</summary>
internal sealed class FormComparer : IEqualityComparer<LinearForm>
{
    public static FormComparer Instance { get; } = new();

    public bool Equals(LinearForm? x, LinearForm? y) =>
        x is not null
        && y is not null
        && x.Constant == y.Constant
        && x.Columns.SequenceEqual(y.Columns)
        && x.Coefficients.SequenceEqual(y.Coefficients);

    public int GetHashCode(LinearForm obj)
    {
        var hash = new HashCode();
        hash.Add(obj.Constant);
        for (var k = 0; k < obj.Count; k++)
        {
            hash.Add(obj.Columns[k]);
            hash.Add(obj.Coefficients[k]);
        }

        return hash.ToHashCode();
    }
}
