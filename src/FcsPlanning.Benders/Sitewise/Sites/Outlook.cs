namespace FcsPlanning.Benders;

/// <summary>The scenarios that a period is planned for, and their weights.</summary>
internal sealed record Outlook(int[] Scenarios, double[] Weights)
{
    // A scenario with less weight is a solver's rounding, and prices divided by its weight would be noise.
    private const double LeastWeight = 1e-7;

    public static Outlook Of(IEnumerable<double> probabilities)
    {
        var likely = probabilities.Index().Where(scenario => scenario.Item > LeastWeight).ToList();
        var total = likely.Sum(scenario => scenario.Item);
        return new Outlook(
            [.. likely.Select(scenario => scenario.Index)],
            [.. likely.Select(scenario => scenario.Item / total)]
        );
    }
}
