namespace FcsPlanning.Benders;

/// <summary>The branching rule: dear decisions first, then the ambiguity sets, then fractions, by pseudocosts and a little strong branching.</summary>
internal sealed class Brancher(Decomposition decomposition, SharedState shared, MasterProblem master)
{
    // Strong branching tries so many variables that have no pseudocosts yet.
    private const int MostNewTrials = 3;

    // A poor choice near the root is paid for in every branch below, so more are tried there: one fewer with each fork.
    private const int KnownTrialsAtRoot = 8;

    // Major decisions are few and their pseudocosts are sure, while a trial of one takes hundreds of pivots.
    private const int KnownMajorTrials = 2;

    // As a share of the bound. Penalties make some gains huge, and a trial that has shown this much has shown enough.
    private const double LargestGain = 0.02;

    // As a share of the bound. A fraction that saves more rent, such as that of a line, is settled before anything else.
    private const double MajorShare = 0.001;

    // As a share of the cost tolerance. It keeps a gain of zero on one side from hiding the other in their product.
    private const double LeastGain = 0.05;

    /// <summary>What this thread has seen and not yet shared.</summary>
    public Pseudocosts Unshared { get; } = new();

    public AmbiguityBranching Ambiguity { get; } = new(decomposition, shared, master);

    /// <summary>The branchings worth trying; none if the optimum is whole and its worst cases are exact.</summary>
    public List<BranchingCandidate> Candidates(Relaxation relaxation)
    {
        var forAmbiguity = Ambiguity.BestCandidate(relaxation);
        if (!relaxation.HasWorstCases)
        {
            return forAmbiguity is null ? [] : [forAmbiguity];
        }

        var fractions = decomposition.Variables.Fractions(relaxation.Values).ConvertAll(CandidateOf);
        var major = fractions.FindAll(candidate => IsMajor(candidate, relaxation));
        if (major.Count > 0)
        {
            return major;
        }

        // Whatever is branched on before the ambiguity sets, each of its children has to narrow the same counts again.
        var ambiguityMatters = forAmbiguity is not null && Ambiguity.HiddenCost(relaxation) > shared.CostTolerance;
        return ambiguityMatters ? [forAmbiguity!] : fractions;
    }

    public bool IsMajor(BranchingCandidate candidate, Relaxation relaxation) =>
        !candidate.ForAmbiguity
        && decomposition.Variables.All[candidate.Variable].Kind != VariableKind.Chargers
        && RentSaved(candidate) > MajorShare * Math.Abs(relaxation.Bound);

    /// <summary>The two children of the best candidate, each with its bound.</summary>
    public (TreeNode Down, TreeNode Up) Branch(
        TreeNode node,
        Relaxation relaxation,
        List<BranchingCandidate> candidates
    )
    {
        if (candidates is [{ ForAmbiguity: true } only])
        {
            return Ambiguity.Branch(node, relaxation, only);
        }

        var enough = Math.Min(
            shared.Cutoff,
            relaxation.Bound + Math.Max(shared.CostTolerance, LargestGain * Math.Abs(relaxation.Bound))
        );
        var best = (Down: node, Up: node);
        var bestScore = double.NegativeInfinity;
        foreach (var candidate in WorthTrying(node, candidates, IsMajor(candidates[0], relaxation)))
        {
            var down = master.Probe(candidate.DownChild(node), enough);
            var up = master.Probe(candidate.UpChild(node), enough);
            Unshared.Observe(candidate, GainOf(down), GainOf(up));
            if (Math.Max(down.Bound, up.Bound) >= shared.Cutoff)
            {
                return (down, up);
            }

            var score = Score((GainOf(down), GainOf(up)));
            if (score > bestScore)
            {
                bestScore = score;
                best = (down, up);
            }
        }

        return best;

        double GainOf(TreeNode child) => Math.Clamp(child.Bound - relaxation.Bound, 0, enough - relaxation.Bound);
    }

    private static BranchingCandidate CandidateOf(Fraction fraction) =>
        new(
            fraction.Variable,
            Math.Floor(fraction.Value),
            Down: fraction.Part,
            Up: Math.Ceiling(fraction.Value) - fraction.Value,
            ForAmbiguity: false
        );

    private IEnumerable<BranchingCandidate> WorthTrying(
        TreeNode node,
        List<BranchingCandidate> candidates,
        bool areMajor
    )
    {
        var expected = candidates.ToDictionary(
            candidate => candidate,
            candidate => shared.Pseudocosts.Expect(candidate, Unshared)
        );
        var untried = candidates.Where(candidate => expected[candidate] is null).OrderByDescending(RentSaved);
        var known = candidates
            .Where(candidate => expected[candidate] is not null)
            .OrderByDescending(candidate => Score(expected[candidate]!.Value));
        return untried
            .Take(MostNewTrials)
            .Concat(known.Take(areMajor ? KnownMajorTrials : Math.Max(1, KnownTrialsAtRoot - node.Forks)));
    }

    /// <summary>A first guess at a candidate's worth: the rent that the relaxation saves by its fraction.</summary>
    private double RentSaved(BranchingCandidate candidate) =>
        decomposition.Variables.All[candidate.Variable].Price * candidate.Up * Math.Sqrt(candidate.Down);

    /// <summary>The product rule.</summary>
    private double Score((double Down, double Up) gains)
    {
        var least = LeastGain * shared.CostTolerance;
        return (gains.Down + least) * (gains.Up + least);
    }
}
