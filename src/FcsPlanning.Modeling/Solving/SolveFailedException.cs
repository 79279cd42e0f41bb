namespace FcsPlanning.Modeling;

/// <summary>A solver or the workers failed after a plan had been found. The plan is not lost.</summary>
/// <param name="best">The best plan up to then.</param>
/// <param name="cause">The failure.</param>
public sealed class SolveFailedException(PlanningResult best, Exception cause) : Exception(cause.Message, cause)
{
    /// <summary>The best plan up to the failure, with its true cost.</summary>
    public PlanningResult Best => best;
}
