namespace FcsPlanning.Solvers;

/// <summary>Tells forms apart by their terms, in the order written, and their constant.</summary>
internal sealed class FormComparer : IEqualityComparer<LinearForm>
{
    public bool Equals(LinearForm? x, LinearForm? y)
    {
        if (x is null || y is null)
        {
            return ReferenceEquals(x, y);
        }

        return x.Constant == y.Constant
            && x.Columns.SequenceEqual(y.Columns)
            && x.Coefficients.SequenceEqual(y.Coefficients);
    }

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
