namespace FcsPlanning.Benders;

/// <summary>The master as a dive uses it: only nodes that could beat the incumbent are of interest.</summary>
internal sealed class DiveSteps(
    BranchingVariables variables,
    SharedState shared,
    MasterProblem master,
    NodeSeparation separation
)
{
    // As a share of the cost tolerance. A child that costs no more than this is taken without trying the other.
    private const double FreeGain = 0.01;

    // Of the way from the search's bound to a dive's optimum. Whatever the dive finds, the gap stays that wide, so finer work is wasted.
    private const double PrecisionShare = 0.1;

    // The solver's own heuristics find the best counts at the root or soon after. The rest of its tree would only prove them.
    private const int MostMipNodes = 10;

    /// <summary>What a plan must cost less than to be worth pricing.</summary>
    public double Cutoff => shared.IncumbentCost - shared.CostTolerance;

    public bool IsGapWide => shared.IsGapWide;

    /// <summary>Null if the node does not stay below the cutoff.</summary>
    public Relaxation? Solve(TreeNode node, double? cutoff = null) => master.Solve(node, cutoff ?? Cutoff).Relaxation;

    /// <summary>An error in the cost of a plan near this optimum that is small beside the gap that the plan would leave.</summary>
    public double PrecisionAt(Relaxation optimum) =>
        Math.Max(
            shared.CostTolerance,
            PrecisionShare * Math.Min(optimum.Bound - shared.Bound, Math.Abs(optimum.Bound))
        );

    /// <summary>Gives the master new cuts. True if they matter to the choice of a siting.</summary>
    public bool IsCutOff(Relaxation optimum, bool thoroughly)
    {
        var leastGain = Math.Max(PrecisionAt(optimum), separation.GainWorthResolving(optimum, thoroughly));
        return separation.CutsOff(optimum, thoroughly, leastGain);
    }

    /// <summary>The same for the choice of chargers, where whatever is overlooked stays in the plan's cost.</summary>
    public bool IsCutOffFinely(Relaxation optimum, bool thoroughly) =>
        separation.CutsOff(optimum, thoroughly, PrecisionAt(optimum));

    /// <summary>A point of the node last solved at which some columns of one period are whole; null if none is found.</summary>
    public WholePoint? SolveAsMip(Relaxation optimum, int period, IEnumerable<int> whole)
    {
        var precisionPerPeriod = PrecisionAt(optimum) / optimum.Periods.Length;
        var gap = precisionPerPeriod / Math.Max(Math.Abs(optimum.Bound), Tolerances.LeastDivisor);
        return master.SolveAsMip(
            optimum,
            period,
            whole,
            new SolveOptions { NodeLimit = MostMipNodes, RelativeGap = gap }
        );
    }

    /// <summary>Whether each period has a distribution that suits all schedules of a domain.</summary>
    public bool HasWorstCasesIn(Domain domain) =>
        master.Periods.Index().All(period => period.Item.AllowsAny(shared.SetLimits.Within(domain, period.Index)));

    /// <summary>The counts of stations with which an optimum's worst cases would grow dearer.</summary>
    public IEnumerable<int> BindingCounts(Relaxation optimum) =>
        shared.SetLimits.Sensitivities(optimum).Where(count => count.Value.OfLower > 0).Select(count => count.Key);

    public double BoundOf(TreeNode node) => master.Solve(node, double.PositiveInfinity).Bound;

    /// <summary>The cheaper child of a branching on the dearest fraction; of equals, the one that rounds up.</summary>
    public TreeNode RoundDearest(TreeNode node, List<Fraction> fractions, Relaxation optimum)
    {
        var (variable, value) = fractions.MaxBy(fraction =>
            variables.All[fraction.Variable].Price * Math.Sqrt(fraction.Part)
        );
        var up = master.Probe(node.Within(variable, Math.Ceiling(value), double.PositiveInfinity), Cutoff);
        if (up.Bound <= optimum.Bound + FreeGain * shared.CostTolerance)
        {
            return up;
        }

        // Going without a line or a station breaks cuts that were idle, so a probe would make it look too cheap.
        var down = node.Within(variable, double.NegativeInfinity, Math.Floor(value));
        return Solve(down, Math.Min(up.Bound, Cutoff)) is { } without ? down with { Start = without.Start } : up;
    }
}
