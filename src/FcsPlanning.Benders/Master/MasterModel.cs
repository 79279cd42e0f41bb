namespace FcsPlanning.Benders;

/// <summary>
/// The master LP: the first stage relaxed, plus each period's worst case over scenario costs that are their floors and their
/// excesses. Windows and cuts bound the excesses.
/// </summary>
internal sealed class MasterModel : IDisposable
{
    private readonly Decomposition decomposition;

    public MasterModel(Decomposition decomposition, ISolver solver)
    {
        this.decomposition = decomposition;
        var problem = decomposition.Problem;
        Model = decomposition.FirstStage.Copy();
        Lazy = new LazyRows(Model);
        Bounds = new DomainBounds(decomposition.Variables, Model);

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

        var operation = Periods.Select((rows, period) => problem.Weight(period) * rows.Expected).Sum();
        Model.Minimize(Model.ExpressionOf(Model.Objective) + operation);
        Core = new MasterBlock(..Model.Variables.Count, [.. Model.Rows], Bounds: []);
        Session = solver.Open(Model);
    }

    public Model Model { get; }

    public ISolverSession Session { get; }

    public DomainBounds Bounds { get; }

    public LazyRows Lazy { get; }

    public WorstCaseRows[] Periods { get; }

    public MasterBlock Core { get; }

    public Dictionary<Window, MasterBlock> Windows { get; } = [];

    public void Add(Window window)
    {
        var firstColumn = Model.Variables.Count;
        var firstRow = Model.Rows.Count;
        List<MovingBound> bounds = [];
        var kept = new WindowModel(decomposition, window, Model, bounds.Add);
        Periods[window.Subproblem.Period].Favour(window.Subproblem.Scenario);
        Model.Add(
            "window",
            Model.Variables[decomposition.ExcessColumn(window.Subproblem)] >= Model.ExpressionOf(kept.Excess)
        );
        Windows[window] = new MasterBlock(
            firstColumn..Model.Variables.Count,
            [.. Model.Rows.Skip(firstRow)],
            [.. bounds]
        );

        // They start in the LP, and leave once idle. Found one pass at a time, each would send the optimum to the next site that lacks its own.
        bounds.ForEach(bound => Add(bound));
    }

    /// <summary>False if the bound is in the LP already.</summary>
    public bool Add(MovingBound bound) => Lazy.Add(bound, bound.Form, bound.Lower, bound.Upper);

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
        foreach (
            var bound in Windows.Values.SelectMany(window => window.Bounds).Where(bound => bound.IsViolatedAt(values))
        )
        {
            added |= Add(bound);
        }

        return added;
    }

    public void Dispose()
    {
        Session.Dispose();
        Array.ForEach(Periods, period => period.Dispose());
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
