namespace FcsPlanning.Solvers;

/// <summary>Tells when a gap has stopped closing. It counts work and not seconds, so a run ends at the same point every time.</summary>
/// <param name="patience">The work in which a twentieth of the gap must close, in any unit: rounds, nodes or iterations.</param>
public sealed class StallDetector(long patience)
{
    // Any slower, and halving the gap takes over a dozen times the patience.
    private const double LeastProgress = 0.05;

    // With no plan there is no gap to go by, and a first plan is worth a longer wait than a better one.
    private const int MostLooksWithoutGap = 10;

    private int looks;
    private long nextLook;
    private double earlierGap = double.PositiveInfinity;

    /// <summary>To be asked as the work goes on.</summary>
    /// <param name="work">All the work so far.</param>
    /// <param name="gap">The best cost less the bound. It is infinite until there are both, which is a stall only after ten times the patience.</param>
    public bool HasStalled(long work, double gap)
    {
        if (work < nextLook)
        {
            return false;
        }

        looks++;
        var hasStalled = double.IsFinite(gap) ? gap > (1 - LeastProgress) * earlierGap : looks > MostLooksWithoutGap;
        earlierGap = gap;
        nextLook = work + patience;
        return hasStalled;
    }
}
