namespace FcsPlanning.Benders;

/// <summary>
/// Chooses the cost floor. The plain one takes every kWh of solar to save its price. Where the sites could hold more solar than the
/// grid can use, it lies far too low, and windows and cuts would only make up for that. A small master with no windows then finds a better one.
/// </summary>
internal static class FloorSelection
{
    /// <summary>The decomposition, and the cuts that were found on the way.</summary>
    public static (Decomposition Decomposition, IReadOnlyList<Cut> Cuts) Decompose(SolveContext context)
    {
        var plain = new Decomposition(context);
        var shared = new SharedState(plain, new SetLimits(plain, isGuess: true), context.RelativeGap);
        shared.AddCuts(plain.Separator.CutsAtNoPrices());
        if (shared.CutPool.All.Count == 0)
        {
            return (plain, []);
        }

        using var workers = new TreeWorkers(context, plain, shared);
        if (new RootNode(context, plain, shared, workers).PriceSolarSurplus() is not { } typical)
        {
            return (plain, shared.CutPool.All);
        }

        var better = new Decomposition(context, typical);
        return (better, [.. shared.CutPool.All.Select(OverBetterFloor)]);

        Cut OverBetterFloor(Cut cut) =>
            cut.Subproblem is { } id ? better.Separator.OptimalityCut(id, plain.Separator.WithFloor(cut)) : cut;
    }
}
