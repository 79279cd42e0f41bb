namespace FcsPlanning.Benders;

/// <summary>
/// Looks for good plans by fixing one number after another, always the cheaper way, without backtracking. Its methods yield after
/// each step, so that a dive can pause at the end of a round; what they yield is a whole optimum or nothing.
/// </summary>
internal sealed class DivingHeuristic
{
    // At a whole siting. Each round may change the siting, so a dive goes on with what it has after so many.
    private const int MostSeparationRounds = 16;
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
        steps = new DiveSteps(shared, master, separation);
        Chargers = new ChargerRounding(variables, shared, steps);
    }

    public ChargerRounding Chargers { get; }

    /// <summary>Fixes stations and upgrades, then rounds their chargers.</summary>
    public IEnumerable<Relaxation?> Dive(TreeNode node)
    {
        var rounds = 0;
        while (steps.Solve(node) is { } relaxation)
        {
            yield return null;
            var fractions = variables.Fractions(VariableKind.Siting, relaxation.Values);
            if (fractions.Count > 0)
            {
                node = RoundDearest(node, fractions, relaxation);
            }
            else if (rounds < MostSeparationRounds && steps.IsCutOff(relaxation, thoroughly: false))
            {
                rounds++;
            }
            else
            {
                foreach (var step in Chargers.Round(relaxation))
                {
                    yield return step;
                }

                yield break;
            }
        }
    }

    /// <summary>A dive in long strides, for when the gap is wide. It gives a plan even if the master still misjudges it.</summary>
    public IEnumerable<Relaxation?> FastDive(TreeNode node)
    {
        node = node with { DomainOfSets = variables.DomainOf(node) };
        var rounds = 0;
        while (steps.Solve(node) is { } relaxation)
        {
            yield return null;
            var fractions = variables.Fractions(VariableKind.Siting, relaxation.Values);
            var upgrades = fractions.FindAll(fraction => !variables.IsStation(fraction.Variable));
            if (upgrades.Count > 0)
            {
                node = RoundDearest(node, upgrades, relaxation);
            }
            else if (fractions.Count > 0)
            {
                node = Rounding.RaiseSome(node, fractions, FastStride);
            }
            else if (rounds < MostFastSeparationRounds && steps.IsCutOff(relaxation, thoroughly: true))
            {
                rounds++;
            }
            else
            {
                yield return steps.Solve(Rounding.RaiseAll(node, variables, relaxation.Values));
                yield break;
            }
        }
    }

    private TreeNode RoundDearest(TreeNode node, List<Fraction> fractions, Relaxation relaxation)
    {
        var (variable, value) = fractions.MaxBy(fraction =>
            variables.All[fraction.Variable].Price * Math.Sqrt(fraction.Part)
        );
        var up = node.Within(variable, Math.Ceiling(value), double.PositiveInfinity);
        var down = node.Within(variable, double.NegativeInfinity, Math.Floor(value));
        return steps.Cheaper(up, down, relaxation.Bound);
    }
}
