namespace FcsPlanning.Ambiguity;

/// <summary>No ambiguity: the scenarios' own probabilities, as in SDD.</summary>
public sealed class EmpiricalDistribution : IAmbiguitySet
{
    /// <inheritdoc/>
    public void Constrain(AmbiguityStage stage)
    {
        ArgumentNullException.ThrowIfNull(stage);

        // Typed probabilities such as 0.333333 miss a total of one by more than a solver forgives.
        var total = stage.Scenarios.Sum(scenario => scenario.Probability);
        stage.Model.Add("empirical", Enumerable.Range(0, stage.Scenarios.Count), s =>
            stage.Probabilities[s] == stage.Scenarios[s].Probability / total
        );
    }
}
