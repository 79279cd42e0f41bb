namespace FcsPlanning.Modeling;

/// <summary>A user's addition to the model: an <see cref="IInvestmentComponent"/>, an <see cref="IOperatingComponent"/>, or both.</summary>
public interface IModelComponent;
