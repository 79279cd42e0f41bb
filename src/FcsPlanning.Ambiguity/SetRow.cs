using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>A row of an ambiguity set: Terms ≤ Limit(x), or an equation whose limit is a constant.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Terms">A form in the set's columns: the probabilities, then its own variables.</param>
/// <param name="Limit">A form in the opening schedule x.</param>
/// <param name="IsEquation">Whether it must hold with equality.</param>
public sealed record SetRow(string Name, LinearForm Terms, LinearForm Limit, bool IsEquation)
{
    /// <summary>Whether its limit depends on the plan.</summary>
    public bool Moves => Limit.Count > 0;
}

/// <summary>Rows with the same terms. Only the lowest of their limits counts, so thousands of trips give few families.</summary>
/// <param name="Terms">Their terms.</param>
/// <param name="IsEquation">An equation is always a family of its own.</param>
/// <param name="Rows">Their places in <see cref="DistributionSet.Rows"/>.</param>
public sealed record RowFamily(LinearForm Terms, bool IsEquation, ImmutableArray<int> Rows);
