namespace FcsPlanning.Ambiguity;

/// <summary>The distributions that a plan must hold against. The library derives the worst case and its dual from the constraints.</summary>
public interface IAmbiguitySet
{
    /// <summary>
    /// Adds linear constraints on one period's probabilities. They may use continuous variables of their own, and the trips' shifts.
    /// </summary>
    void Constrain(AmbiguityStage stage);
}
