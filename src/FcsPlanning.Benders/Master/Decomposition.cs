namespace FcsPlanning.Benders;

/// <summary>What all threads of a search share and never change.</summary>
internal sealed class Decomposition
{
    /// <param name="context">The solve.</param>
    /// <param name="typical">A first-stage point at whose mix of assets the floor is to be tight; one with next to none by default.</param>
    public Decomposition(SolveContext context, double[]? typical = null)
    {
        Problem = context.Problem;
        FirstStage = Problem.FirstStage.CreateModel(takesCuts: true);
        Floor = new CostFloor(context, typical);
        Tallies = new Tallies(Problem);
        Separator = new Separator(this);
    }

    public PlanningProblem Problem { get; }

    /// <summary>The first stage with the fewest stops, whose columns lead every master.</summary>
    public Model FirstStage { get; }

    public IReadOnlyList<Variable> Columns => FirstStage.Variables;

    public CostFloor Floor { get; }

    public Tallies Tallies { get; }

    public Separator Separator { get; }

    public int BlockCount => Problem.Periods * Problem.Scenarios * Problem.Days.Length;

    public IEnumerable<BlockId> Blocks =>
        Enumerable
            .Range(0, BlockCount)
            .Select(k => new BlockId(
                k / Problem.Days.Length / Problem.Scenarios,
                k / Problem.Days.Length % Problem.Scenarios,
                k % Problem.Days.Length
            ));

    public int NumberOf(BlockId id) => (id.Period * Problem.Scenarios + id.Scenario) * Problem.Days.Length + id.Day;

    /// <summary>A master's excess columns come right after the first stage.</summary>
    public int ExcessColumn(BlockId id) => Columns.Count + NumberOf(id);
}
