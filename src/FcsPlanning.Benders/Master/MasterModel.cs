namespace FcsPlanning.Benders;

/// <summary>
/// The master LP: the first stage relaxed, plus each period's worst case over scenario costs that are their floors and their
/// excesses. Windows and cuts bound the excesses.
/// </summary>
internal sealed class MasterModel : IDisposable
{
    private readonly Decomposition parts;
    private readonly Row?[] sums;
    private readonly List<MovingBound> movingBounds = [];

    public MasterModel(Decomposition parts, ISolver solver)
    {
        this.parts = parts;
        Model = parts.FirstStage.Copy();
        Lazy = new LazyRows(Model);
        Model.Variables.ToList().ForEach(column => column.IsInteger = false);
        Enumerable.Range(0, parts.BlockCount).ToList().ForEach(_ => Model.AddVariable("excess"));
        Periods =
        [
            .. Enumerable.Range(0, parts.Problem.Periods).Select(p => new WorstCaseRows(parts, p, Model, Lazy, solver)),
        ];
        sums =
        [
            .. parts.Tallies.All.Select(tally =>
                tally.Columns.Length == 1
                    ? null
                    : Model.Add("tally", tally.Columns.Sum(column => Model.Variables[column]) >= 0)
            ),
        ];
        Model.Minimize(
            Model.ExpressionOf(Model.Objective)
                + Periods.Select((period, p) => parts.Problem.Weight(p) * period.Expected).Sum()
        );
        Session = solver.Open(Model);
    }

    public Model Model { get; }

    public ISolverSession Session { get; }

    public LazyRows Lazy { get; }

    public WorstCaseRows[] Periods { get; }

    public HashSet<Window> Windows { get; } = [];

    public void Add(Window window)
    {
        var kept = new WindowModel(parts, window, Model, (form, lower, upper) =>
        {
            // They start in the LP, and leave once idle. Found one pass at a time, each would send the optimum to the next site that lacks its own.
            movingBounds.Add(new MovingBound(window, form, lower, upper));
            Lazy.Add(movingBounds[^1], form, lower, upper);
        });
        Windows.Add(window);
        Periods[window.Block.Period].Favour(window.Block.Scenario);
        Model.Add("window", Model.Variables[parts.ExcessColumn(window.Block)] >= Model.ExpressionOf(kept.Excess));
    }

    /// <summary>False if the cut is in the LP already.</summary>
    public bool Add(Cut cut) =>
        Lazy.Find(cut) is null
        && Lazy.Add(
            cut,
            cut.Block is { } block
                ? FormBuilder.Rent().Add(cut.Form).Add(parts.ExcessColumn(block), -1).Build()
                : cut.Form,
            double.NegativeInfinity,
            0
        );

    public bool AddBrokenBounds(double[] values)
    {
        var added = false;
        foreach (var bound in movingBounds)
        {
            var value = bound.Form.ValueAt(values);
            added |=
                (value < bound.Lower - 1e-6 || value > bound.Upper + 1e-6)
                && Lazy.Add(bound, bound.Form, bound.Lower, bound.Upper);
        }

        return added;
    }

    public void Enter(Box box)
    {
        for (var k = 0; k < sums.Length; k++)
        {
            if (sums[k] is { } row)
            {
                row.SetBounds(box.Lower[k], box.Upper[k]);
            }
            else
            {
                Model.Variables[parts.Tallies.All[k].Columns[0]].SetBounds(box.Lower[k], box.Upper[k]);
            }
        }
    }

    public void Dispose()
    {
        Session.Dispose();
        Array.ForEach(Periods, period => period.Dispose());
    }
}

/// <summary>A bound on one of a window's columns that moves with the plan.</summary>
internal sealed record MovingBound(Window Window, LinearForm Form, double Lower, double Upper);
