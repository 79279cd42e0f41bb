namespace FcsPlanning.Benders;

/// <summary>What comes before the tree, on one master: a quick plan, then windows and cuts at the root.</summary>
internal sealed class RootNode(
    SolveContext context,
    Decomposition decomposition,
    SharedState shared,
    TreeWorkers workers
)
{
    // Cuts alone tail off within a few rounds, so after these the loop goes on only while it finds windows.
    private const int RoundsOfCutsAlone = 4;
    private const int MostRounds = 12;

    // Twice what a node takes, since all threads share them.
    private const int MostViolatedPerRound = 16;

    // As shares of the bound: a gain that is left to the tree, and one from surplus solar that is not worth another floor.
    private const double SmallGain = 1e-3;
    private const double SmallSurplus = 3e-3;

    // Of the fractional stations, those that are rounded up at once. The first plan only has to come soon.
    private const double RoundingStride = 0.25;

    private delegate SeparationResult Separation(
        SubproblemSolver solver,
        SubproblemId id,
        Relaxation relaxation,
        double tolerance,
        CancellationToken cancellationToken
    );

    /// <summary>The root, with the basis of its last optimum.</summary>
    public TreeNode Node { get; private set; } = TreeNode.Root;

    private PlanningProblem Problem => decomposition.Problem;

    /// <summary>Rounds stations and upgrades up a few at a time, then all chargers. Null if that runs into a constraint.</summary>
    public Plan? RoundUp(Action<double> raiseBound) => workers.WithFirstMaster(master => RoundUp(master, raiseBound));

    /// <summary>Teaches the master what energy costs when solar is in surplus. Gives the root's optimum if there is a surplus, and else null.</summary>
    public double[]? PriceSolarSurplus()
    {
        double[]? point = null;
        for (var round = 0; round < MostRounds; round++)
        {
            if (Solve().Relaxation is not { } relaxation)
            {
                break;
            }

            // Most cases have no surplus, which one period shows.
            var isFirst = round == 0;
            var days = SubproblemSelection
                .Weighty(Problem, relaxation)
                .Reverse()
                .DistinctBy(id => (isFirst ? 0 : id.Period, id.Day));
            if (
                Separate([.. days], relaxation, decomposition.Separator.SeparateUncongested)
                < SmallSurplus * Math.Abs(relaxation.Bound)
            )
            {
                return isFirst ? null : relaxation.Point;
            }

            point = relaxation.Point;
        }

        return point;
    }

    /// <summary>Separates the root's optimum on all threads until little is gained, and reports each bound.</summary>
    public void RunCutLoop(Action<double> raiseBound)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var (bound, relaxation) = Solve();
            raiseBound(bound);
            var windowsBefore = shared.Windows.All.Count;
            if (relaxation is null || !CutsOff(relaxation))
            {
                return;
            }

            if (round >= RoundsOfCutsAlone && shared.Windows.All.Count == windowsBefore)
            {
                return;
            }
        }
    }

    private Plan? RoundUp(MasterProblem master, Action<double> raiseBound)
    {
        var variables = decomposition.Variables;
        var node = TreeNode.Root;
        while (master.Solve(node, double.PositiveInfinity).Relaxation is { } relaxation)
        {
            if (node.BoundChanges is null)
            {
                Node = Node with { Start = relaxation.Start };
                raiseBound(relaxation.Bound);
            }

            var siting = variables.Fractions(VariableKind.Siting, relaxation.Values);
            if (siting.Count > 0)
            {
                node = Rounding.RaiseSome(node, siting, RoundingStride);
            }
            else if (variables.Fractions(VariableKind.Chargers, relaxation.Values).Count > 0)
            {
                node = Rounding.RaiseAll(node, variables, relaxation.Values);
            }
            else
            {
                return relaxation.ToPlan();
            }
        }

        return null;
    }

    /// <summary>There is no relaxation if nothing is left to do at the root.</summary>
    private (double Bound, Relaxation? Relaxation) Solve()
    {
        if (context.GapIsClosed)
        {
            return (shared.Bound, null);
        }

        var (bound, relaxation) = workers.WithFirstMaster(master => master.Solve(Node, double.PositiveInfinity));
        Node = Node with { Start = relaxation?.Start };
        return (bound, relaxation);
    }

    private bool CutsOff(Relaxation relaxation)
    {
        var leastGain = Math.Max(2 * shared.CostTolerance, SmallGain * Math.Abs(relaxation.Bound));
        var likeliest = SubproblemSelection.MostViolated(Problem, shared, relaxation, MostViolatedPerRound);
        if (Separate(likeliest, relaxation, decomposition.Separator.Separate) >= leastGain)
        {
            return true;
        }

        var others = SubproblemSelection.Weighty(Problem, relaxation).Except(likeliest);
        return Separate([.. others], relaxation, decomposition.Separator.Separate) >= leastGain;
    }

    /// <returns>What the cuts gain.</returns>
    private double Separate(List<SubproblemId> subproblems, Relaxation relaxation, Separation separate)
    {
        var byDay = subproblems.ToLookup(id => (id.Period, id.Day));
        var found = context.Team.ForDays([.. byDay.Select(day => day.Key)], SeparateDay);
        List<SeparationResult> results = [.. found.SelectMany(day => day)];

        var cuts = SubproblemSelection.DeepestCuts(results, relaxation);
        var gain = workers.WithFirstMaster(master => master.GainFrom(cuts, relaxation));
        shared.AddCuts(cuts);
        shared.Learn(results);
        return gain;

        List<SeparationResult> SeparateDay(SubproblemSolver solver, (int, int) day) =>
            [
                .. byDay[day]
                    .Select(id => separate(solver, id, relaxation, shared.CostTolerance, context.CancellationToken)),
            ];
    }
}
