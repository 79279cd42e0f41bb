using Google.OrTools.LinearSolver;
using NativeRow = Google.OrTools.LinearSolver.Constraint;
using NativeVariable = Google.OrTools.LinearSolver.Variable;

namespace FcsPlanning.Solvers.OrTools;

/// <summary>
/// Keeps an OR-Tools solver equal to a model. OR-Tools cannot remove a row, and rebuilds Gurobi's model when a row's bounds change,
/// which loses the basis. So each row of an LP is held as terms − activity = 0, and only the activity's bounds ever change.
/// </summary>
internal sealed class OrToolsMirror : IDisposable
{
    private readonly Model model;
    private readonly ModelTracker tracker;
    private readonly List<NativeVariable> activities = [];
    private int removedRows;

    public OrToolsMirror(Model model, OrToolsSolver owner, bool isCareful = false)
    {
        this.model = model;
        tracker = new ModelTracker(model);
        IsMip = model.Variables.Any(column => column.IsInteger);
        var linear = isCareful ? owner.Careful : owner.Linear;
        Backend = IsMip ? owner.Integer : linear;
        Solver = owner.Create(Backend);
    }

    public Solver Solver { get; }

    public Backend Backend { get; }

    public bool IsMip { get; }

    public List<NativeVariable> Columns { get; } = [];

    public List<NativeRow> Rows { get; } = [];

    /// <summary>Whether starting afresh is needed, or cheaper. A MIP has no basis to keep.</summary>
    public bool IsSpent =>
        IsMip || removedRows > 100 + model.Rows.Count || model.Variables.Any(column => column.IsInteger);

    public void Update()
    {
        var changes = tracker.TakeChanges();
        foreach (var row in changes.RemovedRows.Reverse())
        {
            activities[row].SetBounds(double.NegativeInfinity, double.PositiveInfinity);
            activities.RemoveAt(row);
            Rows.RemoveAt(row);
            removedRows++;
        }

        Columns.AddRange(
            model
                .Variables.Skip(changes.FirstNewColumn)
                .Select(column => Solver.MakeVar(column.Lower, column.Upper, column.IsInteger, ""))
        );
        Rows.AddRange(model.Rows.Skip(changes.FirstNewRow).Select(Append));
        foreach (var column in changes.Rebounded)
        {
            Columns[column.Index].SetBounds(column.Lower, column.Upper);
        }

        foreach (var row in changes.ReboundedRows)
        {
            activities[row.Index].SetBounds(row.Lower, row.Upper);
        }
        if (changes.NewObjective)
        {
            SetObjective(model.Objective);
        }
    }

    public void SetObjective(LinearForm form)
    {
        var objective = Solver.Objective();
        objective.Clear();
        objective.SetOffset(form.Constant);
        foreach (var (column, coefficient) in form.Terms)
        {
            objective.SetCoefficient(Columns[column], coefficient);
        }
    }

    public void Dispose() => Solver.Dispose();

    private NativeRow Append(Row row)
    {
        var native = IsMip ? Solver.MakeConstraint(row.Lower, row.Upper) : Solver.MakeConstraint(0, 0);
        foreach (var (column, coefficient) in row.Terms.Terms)
        {
            native.SetCoefficient(Columns[column], coefficient);
        }

        if (!IsMip)
        {
            activities.Add(Solver.MakeNumVar(row.Lower, row.Upper, ""));
            native.SetCoefficient(activities[^1], -1);
        }

        return native;
    }
}
