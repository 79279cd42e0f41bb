namespace FcsPlanning.Modeling;

/// <summary>Adds continuous variables, constraints or costs to the operation of each day.</summary>
public interface IOperatingComponent : IModelComponent
{
    /// <summary>
    /// Called for each period and day, perhaps more than once and on several threads at a time. It must add the same
    /// things each time. One day serves all scenarios.
    /// </summary>
    void AddTo(OperatingDay day);
}
