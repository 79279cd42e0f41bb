namespace FcsPlanning.Benders;

/// <summary>
/// Looks for good plans by fixing one number after another, without backtracking. Its methods yield after each step, so that a dive
/// can pause at the end of a round; what they yield is a whole optimum or nothing.
/// </summary>
internal sealed class DivingHeuristic
{
    // At a whole siting. Each round may change the siting, so a fast dive goes on with what it has after so many.
    private const int MostFastSeparationRounds = 8;

    // Of the fractional stations, those that a fast dive rounds up at once.
    private const double FastStride = 0.15;

    private readonly BranchingVariables variables;
    private readonly DiveSteps steps;

    public DivingHeuristic(
        Decomposition decomposition,
        SharedState shared,
        MasterProblem master,
        NodeSeparation separation
    )
    {
        variables = decomposition.Variables;
        steps = new DiveSteps(variables, shared, master, separation);
        Chargers = new ChargerRounding(variables, shared, steps);
    }

    public ChargerRounding Chargers { get; }

    /// <summary>Fixes stations and upgrades, then rounds their chargers.</summary>
    public IEnumerable<Relaxation?> Dive(TreeNode node)
    {
        node = WithSetsOfOptimum(node);
        var descent = new SitingDescent(variables, steps);
        foreach (var pause in descent.Prepare(node))
        {
            yield return pause;
        }

        foreach (var pause in descent.From(WithBindingCountsCapped(node)))
        {
            yield return pause;
        }

        foreach (var step in descent.End is { } siting ? Chargers.Round(siting) : [])
        {
            yield return step;
        }
    }

    /// <summary>A dive in long strides, for when the gap is wide. It gives a plan even if the master still misjudges it.</summary>
    public IEnumerable<Relaxation?> FastDive(TreeNode node)
    {
        node = WithSetsOfOptimum(node);
        var isSited = false;
        var rounds = 0;
        while (steps.Solve(node) is { } relaxation)
        {
            yield return null;
            var fractions = variables.Fractions(VariableKind.Siting, relaxation.Values);
            var upgrades = fractions.FindAll(fraction => !variables.IsStation(fraction.Variable));
            if (upgrades.Count > 0)
            {
                node = steps.RoundDearest(node, upgrades, relaxation);
            }
            else if (fractions.Count > 0)
            {
                node = Rounding.RaiseSome(node, fractions, FastStride);
            }
            else if (!isSited)
            {
                isSited = true;
                node = node with { DomainOfSets = variables.Around(relaxation.Values) };
            }
            else if (rounds < MostFastSeparationRounds && steps.IsCutOff(relaxation, thoroughly: true))
            {
                rounds++;
            }
            else
            {
                var whole = Rounding.RaiseAll(node, variables, relaxation.Values);
                yield return steps.Solve(whole with { DomainOfSets = null });
                yield break;
            }
        }
    }

    /// <summary>
    /// A node's own sets hold for its fewest stations, and so show too little traffic until every count is narrowed.
    /// A dive takes the sets of the counts that it is likely to end with, unless those leave no distribution.
    /// </summary>
    private TreeNode WithSetsOfOptimum(TreeNode node)
    {
        if (steps.Solve(node) is not { } optimum)
        {
            return node;
        }

        var likely = variables.Around(optimum.Values);
        return steps.HasWorstCasesIn(likely) ? node with { DomainOfSets = likely, Start = optimum.Start } : node;
    }

    /// <summary>One more station on a route whose limit binds would make the worst case dearer, and the master would not see it.</summary>
    private TreeNode WithBindingCountsCapped(TreeNode node)
    {
        if (steps.Solve(node) is not { } optimum)
        {
            return node;
        }

        var most = variables.Around(optimum.Values).Upper;
        return steps
            .BindingCounts(optimum)
            .Aggregate(node, (capped, count) => capped.Within(count, double.NegativeInfinity, most[count]));
    }
}
