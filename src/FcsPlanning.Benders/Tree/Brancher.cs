namespace FcsPlanning.Benders;

/// <summary>The branching rule: dear decisions first, then the ambiguity sets, then fractions, by pseudocosts and a little strong branching.</summary>
internal sealed class Brancher(Decomposition decomposition, SharedState shared, MasterProblem master)
{
    // Strong branching tries so many variables that have no pseudocosts yet.
    private const int MostNewTrials = 3;

    // A poor choice near the root is paid for in every branch below, so more are tried there: one fewer with each fork.
    private const int KnownTrialsAtRoot = 8;

    // Ambiguity goes first while it hides more than this share of a node's distance to the cutoff.
    private const double AmbiguityShare = 0.1;

    // As a share of the bound. A fraction that saves more rent, such as that of a line, is settled before anything else.
    private const double MajorShare = 0.001;

    // As a share of the bound. Penalties make some gains huge, which says nothing beyond "enough".
    private const double LargestGain = 0.01;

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
        var coarse = fractions.FindAll(candidate =>
            decomposition.Variables.All[candidate.Variable].Kind != VariableKind.Chargers
        );
        var hidden = forAmbiguity is null ? 0 : Ambiguity.HiddenCost(relaxation);
        var major = coarse.FindAll(candidate => IsMajor(candidate, relaxation));
        if (major.Count > 0)
        {
            return major;
        }

        var room = Math.Min(shared.Cutoff - relaxation.Bound, AmbiguityBranching.TooDear * Math.Abs(relaxation.Bound));
        var ambiguityMatters = hidden > shared.CostTolerance && (coarse.Count == 0 || hidden > AmbiguityShare * room);
        if (!ambiguityMatters)
        {
            return fractions;
        }

        // Only something dearer than all that is hidden goes first.
        var dearer = coarse.FindAll(candidate => RentSaved(candidate) > hidden);
        return dearer.Count > 0 ? dearer : [forAmbiguity!];
    }

    public bool IsMajor(BranchingCandidate candidate, Relaxation relaxation) =>
        !candidate.ForAmbiguity && RentSaved(candidate) > MajorShare * Math.Abs(relaxation.Bound);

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

        var best = (Down: node, Up: node);
        var bestScore = double.NegativeInfinity;
        foreach (var candidate in WorthTrying(node, candidates))
        {
            var down = Probe(candidate.DownChild(node));
            var up = Probe(candidate.UpChild(node));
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

        double GainOf(TreeNode child) =>
            Math.Clamp(
                child.Bound - relaxation.Bound,
                0,
                Math.Max(shared.CostTolerance, LargestGain * Math.Abs(relaxation.Bound))
            );
    }

    private static BranchingCandidate CandidateOf(Fraction fraction) =>
        new(
            fraction.Variable,
            Math.Floor(fraction.Value),
            Down: fraction.Part,
            Up: Math.Ceiling(fraction.Value) - fraction.Value,
            ForAmbiguity: false
        );

    private IEnumerable<BranchingCandidate> WorthTrying(TreeNode node, List<BranchingCandidate> candidates)
    {
        var expected = candidates.ToDictionary(
            candidate => candidate,
            candidate => shared.Pseudocosts.Expect(candidate, Unshared)
        );
        var untried = candidates.Where(candidate => expected[candidate] is null).OrderByDescending(RentSaved);
        var known = candidates
            .Where(candidate => expected[candidate] is not null)
            .OrderByDescending(candidate => Score(expected[candidate]!.Value));
        return untried.Take(MostNewTrials).Concat(known.Take(Math.Max(1, KnownTrialsAtRoot - node.Forks)));
    }

    private TreeNode Probe(TreeNode child) => child.AtLeast(master.Probe(child, shared.Cutoff));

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
