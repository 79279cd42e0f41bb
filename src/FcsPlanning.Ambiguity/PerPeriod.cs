namespace FcsPlanning.Ambiguity;

/// <summary>One number for all periods, or one for each.</summary>
public sealed class PerPeriod
{
    /// <summary>The numbers in order of period; a single one holds for all.</summary>
    public PerPeriod(params IEnumerable<double> values) => Values = [.. values];

    /// <summary>The numbers as given.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The number for a period, counted from 1.</summary>
    public double this[int period] => Values[Values.Count == 1 ? 0 : period - 1];

    /// <summary>The same number for all periods.</summary>
    public static implicit operator PerPeriod(double value) => new(value);
}
