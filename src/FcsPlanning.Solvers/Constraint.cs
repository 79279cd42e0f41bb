namespace FcsPlanning.Solvers;

/// <summary>A comparison of linear expressions. It binds once it is added to a model.</summary>
public sealed class Constraint
{
    internal Constraint(LinearExpression expression, double lower, double upper)
    {
        Expression = expression;
        Lower = lower;
        Upper = upper;
    }

    internal LinearExpression Expression { get; }

    internal double Lower { get; }

    internal double Upper { get; }
}
