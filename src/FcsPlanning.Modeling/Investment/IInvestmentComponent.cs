namespace FcsPlanning.Modeling;

/// <summary>Adds assets, variables, constraints or costs to the investment stage.</summary>
public interface IInvestmentComponent : IModelComponent
{
    /// <summary>Called once per problem, after the built-in assets are in place.</summary>
    void AddTo(InvestmentStage stage);
}
