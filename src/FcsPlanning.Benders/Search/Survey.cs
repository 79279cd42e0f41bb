namespace FcsPlanning.Benders;

/// <summary>
/// Chooses the floor. The plain one takes every kWh of solar to save its price. Where the sites could hold more solar than the grid can use,
/// it lies far too low, and windows and cuts would only make up for that. A small master with no windows then finds a better one.
/// </summary>
internal static class Survey
{
    /// <summary>The decomposition, and the cuts that were found on the way.</summary>
    public static (Decomposition Parts, List<Cut> Cuts) Decompose(SolveContext context)
    {
        var plain = new Decomposition(context);
        var knowledge = new Knowledge(plain, new SetLimits(plain, isGuess: true), context.RelativeGap);
        knowledge.Add(plain.Separator.CutsAtNoPrices());
        if (knowledge.Cuts.Count == 0)
        {
            return (plain, []);
        }

        using var crew = new Crew(context, plain, knowledge);
        if (new Opening(context, plain, knowledge, crew).PriceSurplus() is not { } typical)
        {
            return (plain, knowledge.Cuts);
        }

        var better = new Decomposition(context, typical);
        return (
            better,
            [
                .. knowledge.Cuts.Select(cut =>
                    cut.Block is { } id
                        ? better.Separator.CutFrom(id, isFeasible: true, plain.Separator.CostIn(cut))
                        : cut
                ),
            ]
        );
    }
}
