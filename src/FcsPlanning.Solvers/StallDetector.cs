namespace FcsPlanning.Benders;

/// <summary>Tells when the gap has stopped closing. It counts rounds and not seconds, so a run ends at the same point every time.</summary>
/// <param name="roundsPerLook">How long the search has to show progress.</param>
internal sealed class StallWatch(int roundsPerLook)
{
    // The share of the gap that must close between two looks. Any slower, and halving it takes over a dozen of them.
    private const double LeastProgress = 0.05;

    private double earlierGap = double.PositiveInfinity;

    /// <summary>To be asked once in each round. The gap is infinite until there is a plan, and that is no stall.</summary>
    public bool HasStalled(int round, double gap)
    {
        if (round % roundsPerLook != 0)
        {
            return false;
        }

        var hasStalled = gap > (1 - LeastProgress) * earlierGap;
        earlierGap = gap;
        return hasStalled;
    }
}
