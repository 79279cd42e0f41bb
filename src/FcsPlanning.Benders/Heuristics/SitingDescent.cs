namespace FcsPlanning.Benders;

/// <summary>Fixes stations and upgrades one after another, always the cheaper way, until they are whole and the cuts have settled.</summary>
internal sealed class SitingDescent(BranchingVariables variables, DiveSteps steps)
{
    // Before the first step. The first few bring nearly all that there is to learn.
    private const int MostFirstRounds = 5;

    // At a whole siting. Each round may change the siting, so the descent ends with what it has after so many.
    private const int MostLastRounds = 16;

    /// <summary>Where it ended; null if that cannot beat the incumbent.</summary>
    public Relaxation? End { get; private set; }

    /// <summary>Pauses after each step.</summary>
    public IEnumerable<Relaxation?> From(TreeNode node)
    {
        var rounds = 0;
        string? lastSiting = null;
        while (steps.Solve(node) is { } relaxation)
        {
            yield return null;
            var fractions = variables.Fractions(VariableKind.Siting, relaxation.Values);
            if (fractions.Count > 0)
            {
                node = steps.RoundDearest(node, fractions, relaxation);
                continue;
            }

            var siting = variables.SitingOf(relaxation.Values);
            if (siting != lastSiting && rounds++ < MostLastRounds)
            {
                lastSiting = siting;
                node = node with { DomainOfSets = variables.Around(relaxation.Values) };
            }
            else if (rounds++ >= MostLastRounds || !steps.IsCutOff(relaxation, thoroughly: steps.IsGapWide))
            {
                End = relaxation;
                yield break;
            }
        }
    }

    /// <summary>Nothing is undone later, so the cuts that the node's optimum breaks must come first.</summary>
    public IEnumerable<Relaxation?> Prepare(TreeNode node)
    {
        for (var round = 0; round < MostFirstRounds; round++)
        {
            if (steps.Solve(node) is not { } optimum || !steps.IsCutOff(optimum, thoroughly: false))
            {
                yield break;
            }

            yield return null;
        }
    }
}
