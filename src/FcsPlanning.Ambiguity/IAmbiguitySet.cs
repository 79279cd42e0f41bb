namespace FcsPlanning.Ambiguity;

/// <summary>The distributions that a plan must hold against. The library derives the worst case and its dual from the constraints.</summary>
public interface IAmbiguitySet
{
    /// <summary>
    /// Adds linear constraints on one period's probabilities. They may use continuous variables of their own, and the trips' shifts.
    /// </summary>
    void Constrain(AmbiguityStage stage);

    /// <summary>Whether <see cref="Constrain"/> may be called for several periods at once, which a national case gains from.</summary>
    bool IsThreadSafe => false;

    /// <summary>
    /// The trip that a constraint is about, given its name, or null. Messages then name the trip. If every inequality is about one
    /// trip, advice on wider tolerances tries only the trips with the tightest ones.
    /// </summary>
    string? TripOf(string constraint) => null;
}
