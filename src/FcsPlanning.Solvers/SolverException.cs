namespace FcsPlanning.Solvers;

/// <summary>A solver is missing, refused a model, or gave an answer that cannot be trusted.</summary>
public sealed class SolverException(string message, Exception? inner = null) : Exception(message, inner);
