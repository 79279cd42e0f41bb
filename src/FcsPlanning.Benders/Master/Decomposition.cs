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
        Variables = new BranchingVariables(Problem);
        Separator = new Separator(this);
    }

    public PlanningProblem Problem { get; }

    /// <summary>The first stage with the fewest stops, whose columns lead every master.</summary>
    public Model FirstStage { get; }

    public IReadOnlyList<Variable> Columns => FirstStage.Variables;

    public CostFloor Floor { get; }

    public BranchingVariables Variables { get; }

    public Separator Separator { get; }

    public int SubproblemCount => Problem.Periods * Problem.Scenarios * Problem.Days.Length;

    /// <summary>A master's excess columns come right after the first stage, one for each subproblem.</summary>
    public int ExcessColumn(SubproblemId id) =>
        Columns.Count + (id.Period * Problem.Scenarios + id.Scenario) * Problem.Days.Length + id.Day;
}
