namespace FcsPlanning.Benders;

/// <summary>
/// The master LP: the first stage relaxed, plus each period's worst case over scenario costs that are their floors and their
/// excesses. Windows and cuts bound the excesses.
/// </summary>
internal sealed class MasterModel : IDisposable
{
    private readonly Decomposition decomposition;

    // By branching variable: the row of its sum, or null if it is one column.
    private readonly Row?[] sums;
    private readonly List<MovingBound> movingBounds = [];

    public MasterModel(Decomposition decomposition, ISolver solver)
    {
        this.decomposition = decomposition;
        var problem = decomposition.Problem;
        Model = decomposition.FirstStage.Copy();
        Lazy = new LazyRows(Model);
        foreach (var column in Model.Variables)
        {
            column.IsInteger = false;
        }

        for (var k = 0; k < decomposition.SubproblemCount; k++)
        {
            Model.AddVariable("excess");
        }

        Periods =
        [
            .. Enumerable
                .Range(0, problem.Periods)
                .Select(period => new WorstCaseRows(decomposition, period, Model, Lazy, solver)),
        ];
        sums = [.. decomposition.Variables.All.Select(AddSum)];
        var operation = Periods.Select((rows, period) => problem.Weight(period) * rows.Expected).Sum();
        Model.Minimize(Model.ExpressionOf(Model.Objective) + operation);
        Session = solver.Open(Model);
    }

    public Model Model { get; }

    public ISolverSession Session { get; }

    public LazyRows Lazy { get; }

    public WorstCaseRows[] Periods { get; }

    public HashSet<Window> Windows { get; } = [];

    public void Add(Window window)
    {
        var kept = new WindowModel(decomposition, window, Model, AddMovingBound);
        Windows.Add(window);
        Periods[window.Subproblem.Period].Favour(window.Subproblem.Scenario);
        Model.Add(
            "window",
            Model.Variables[decomposition.ExcessColumn(window.Subproblem)] >= Model.ExpressionOf(kept.Excess)
        );
    }

    /// <summary>False if the cut is in the LP already.</summary>
    public bool Add(Cut cut)
    {
        if (Lazy.Find(cut) is not null)
        {
            return false;
        }

        var form = cut.Subproblem is { } id
            ? new FormBuilder().Add(cut.Form).Add(decomposition.ExcessColumn(id), -1).Build()
            : cut.Form;
        return Lazy.Add(cut, form, double.NegativeInfinity, 0);
    }

    /// <summary>True if there was one.</summary>
    public bool AddViolatedBounds(double[] values)
    {
        var added = false;
        foreach (var bound in movingBounds.Where(bound => bound.IsViolatedAt(values)))
        {
            added |= Lazy.Add(bound, bound.Form, bound.Lower, bound.Upper);
        }

        return added;
    }

    public void Enter(Domain domain)
    {
        for (var k = 0; k < sums.Length; k++)
        {
            if (sums[k] is { } row)
            {
                row.SetBounds(domain.Lower[k], domain.Upper[k]);
            }
            else
            {
                Model.Variables[decomposition.Variables.All[k].Columns[0]].SetBounds(domain.Lower[k], domain.Upper[k]);
            }
        }
    }

    public void Dispose()
    {
        Session.Dispose();
        Array.ForEach(Periods, period => period.Dispose());
    }

    private Row? AddSum(BranchingVariable variable) =>
        variable.Columns.Length == 1
            ? null
            : Model.Add("sum", variable.Columns.Sum(column => Model.Variables[column]) >= 0);

    // They start in the LP, and leave once idle. Found one pass at a time, each would send the optimum to the next site that lacks its own.
    private void AddMovingBound(MovingBound bound)
    {
        movingBounds.Add(bound);
        Lazy.Add(bound, bound.Form, bound.Lower, bound.Upper);
    }
}

/// <summary>A bound on one of a window's columns that moves with the plan.</summary>
internal sealed record MovingBound(Window Window, LinearForm Form, double Lower, double Upper)
{
    public bool IsViolatedAt(double[] values)
    {
        var value = Form.ValueAt(values);
        return value < Lower - Tolerances.Feasibility || value > Upper + Tolerances.Feasibility;
    }
}
