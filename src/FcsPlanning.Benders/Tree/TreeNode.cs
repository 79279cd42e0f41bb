namespace FcsPlanning.Benders;

/// <summary>A lower and an upper bound for each branching variable.</summary>
internal sealed record Domain(double[] Lower, double[] Upper)
{
    public bool IsFixed(int variable) => Lower[variable] >= Upper[variable];
}

/// <summary>Bounds on one branching variable, on top of earlier ones.</summary>
internal sealed record BoundChange(BoundChange? Earlier, int Variable, double Lower, double Upper);

/// <summary>A part of the search space, and a bound on the cost of its plans.</summary>
internal sealed record TreeNode(BoundChange? BoundChanges, double Bound)
{
    public static TreeNode Root { get; } = new(null, double.NegativeInfinity);

    /// <summary>The last whole siting that was separated at it or above it.</summary>
    public string? LastSeparatedSiting { get; init; }

    /// <summary>How often new cuts have sent it back to the master.</summary>
    public int SeparationRounds { get; init; }

    /// <summary>How often a plan from it has been priced without pruning it.</summary>
    public int Pricings { get; init; }

    /// <summary>The branchings above it that left both children open.</summary>
    public int Forks { get; init; }

    /// <summary>A domain whose ambiguity sets stand in for its own. Only for dives, since no bound may rest on it.</summary>
    public Domain? DomainOfSets { get; init; }

    /// <summary>A basis near its optimum. Without one, a master goes on from the node that it solved last.</summary>
    public WarmStart? Start { get; init; }

    /// <summary>Its bound changes, from the last back to the root.</summary>
    public IEnumerable<BoundChange> Path
    {
        get
        {
            for (var change = BoundChanges; change is not null; change = change.Earlier)
            {
                yield return change;
            }
        }
    }

    public TreeNode Within(int variable, double lower, double upper) =>
        this with
        {
            BoundChanges = new BoundChange(BoundChanges, variable, lower, upper),
            Start = null,
            Pricings = 0,
            SeparationRounds = 0,
        };

    public TreeNode Fixing(int variable, double value) => Within(variable, value, value);

    public TreeNode AtLeast(double bound) => this with { Bound = Math.Max(Bound, bound) };
}
