namespace FcsPlanning.Benders;

/// <summary>One thread's rounds of separation: it holds its master's optima against the subproblems, the lately violated ones first.</summary>
internal sealed class NodeSeparation(
    Decomposition decomposition,
    SharedState shared,
    MasterProblem master,
    SubproblemSolver solver,
    CancellationToken cancellationToken
)
{
    // About as long as a few nodes take.
    private const int MostViolatedPerRound = 8;

    // A node is solved again only if the cuts would take it this share of the way to the cutoff, or gain twice the cost tolerance.
    private const double WorthResolving = 0.1;

    // As shares of the bound: the longest way to the cutoff that counts, in a thorough round and in a quick one.
    private const double ThoroughReach = 0.002;
    private const double QuickReach = 0.02;

    // The share of a thread's effort that separating fractional optima may take: while it finds cuts, and at the least.
    // Each round that finds none takes some off.
    private const double MostShare = 0.45;
    private const double LeastShare = 0.03;
    private const double ShareLeft = 0.6;

    /// <summary>Results that have not been shared yet.</summary>
    public List<SeparationResult> Unshared { get; } = [];

    /// <summary>The share of this thread's effort that fractional optima are worth.</summary>
    public double Share { get; private set; } = MostShare;

    public double EffortSpent { get; private set; }

    /// <summary>The least gain for which a node is worth solving again.</summary>
    public double GainWorthResolving(Relaxation relaxation, bool thoroughly)
    {
        var reach = (thoroughly ? ThoroughReach : QuickReach) * Math.Abs(relaxation.Bound);
        var room = Math.Min(shared.Cutoff - relaxation.Bound, reach);
        return Math.Max(2 * shared.CostTolerance, WorthResolving * room);
    }

    /// <summary>Gives the master new cuts. True if they raise its bound by more than the least gain.</summary>
    /// <param name="relaxation">Its optimum.</param>
    /// <param name="thoroughly">Whether to go on to all suspect subproblems if the first few show little.</param>
    /// <param name="leastGain">The least gain.</param>
    public bool CutsOff(Relaxation relaxation, bool thoroughly, double leastGain)
    {
        var likeliest = SubproblemSelection.MostViolated(
            decomposition.Problem,
            shared,
            relaxation,
            MostViolatedPerRound
        );
        var isCutOff = Separate(likeliest, relaxation) > leastGain;
        if (thoroughly && !isCutOff)
        {
            var others = SubproblemSelection
                .Weighty(decomposition.Problem, relaxation)
                .Except(likeliest)
                .Where(IsSuspect);
            isCutOff = Separate([.. others], relaxation) > leastGain;
        }

        Share = isCutOff ? MostShare : Math.Max(LeastShare, ShareLeft * Share);
        return isCutOff;
    }

    // The rest have never cost more than their floor. Pricing the plan will show if they do now.
    private bool IsSuspect(SubproblemId id) =>
        shared.RecentViolationOf(id) > 0 || id.Scenario == decomposition.Problem.Recourse.HeaviestFirst(id.Period)[0];

    /// <returns>What the cuts gain.</returns>
    private double Separate(List<SubproblemId> subproblems, Relaxation relaxation)
    {
        var results = subproblems.ConvertAll(id =>
            decomposition.Separator.Separate(solver, id, relaxation, shared.CostTolerance, cancellationToken)
        );
        Unshared.AddRange(results);
        EffortSpent += results.Sum(result => result.Effort);

        var cuts = SubproblemSelection.DeepestCuts(results, relaxation);
        master.UnsharedCuts.AddRange(cuts);
        return master.GainFrom(cuts, relaxation);
    }
}
