namespace FcsPlanning.Ambiguity;

/// <summary>The distribution in an ambiguity set under which the expected cost is highest.</summary>
public sealed class WorstCase
{
    internal WorstCase(double[] point, int scenarios, double expectedCost, double[] duals)
    {
        Point = point;
        Probabilities = point[..scenarios];
        ExpectedCost = expectedCost;
        Duals = duals;
    }

    /// <summary>One probability per scenario.</summary>
    public IReadOnlyList<double> Probabilities { get; }

    /// <summary>The expected cost under them.</summary>
    public double ExpectedCost { get; }

    /// <summary>The probabilities, then the set's own variables.</summary>
    public double[] Point { get; }

    /// <summary>Per row of the set, the rise in the expected cost per unit rise of its limit.</summary>
    public double[] Duals { get; }
}
