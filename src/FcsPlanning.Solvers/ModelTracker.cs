namespace FcsPlanning.Solvers;

/// <summary>What has changed in a model since a solver last saw it. Apply the changes in the order of the members.</summary>
/// <param name="RemovedRows">Their former places, in rising order.</param>
/// <param name="FirstNewColumn">The columns from here on are new. They count as continuous until they are retyped.</param>
/// <param name="FirstNewRow">The rows from here on are new.</param>
/// <param name="Rebounded">Columns with other bounds.</param>
/// <param name="Retyped">Columns that have become integer or continuous.</param>
/// <param name="ReboundedRows">Rows with other bounds.</param>
/// <param name="NewObjective">Whether the objective was replaced.</param>
public sealed record ModelChanges(
    IReadOnlyList<int> RemovedRows,
    int FirstNewColumn,
    int FirstNewRow,
    IReadOnlyList<Variable> Rebounded,
    IReadOnlyList<Variable> Retyped,
    IReadOnlyList<Row> ReboundedRows,
    bool NewObjective
);

/// <summary>For solver adapters: remembers the model as a solver holds it, so that callers only ever change the model.</summary>
public sealed class ModelTracker(Model model)
{
    private readonly List<(double Lower, double Upper, bool IsInteger)> columns = [];
    private readonly List<(Row Row, double Lower, double Upper)> rows = [];
    private LinearForm? objective;

    /// <summary>The integer columns when the changes were last taken.</summary>
    public int IntegerCount { get; private set; }

    /// <summary>What has changed since the last call; at first, the whole model.</summary>
    public ModelChanges TakeChanges()
    {
        var removed = DropRemovedRows();
        var firstNewColumn = columns.Count;
        var firstNewRow = rows.Count;
        var isNewObjective = !ReferenceEquals(objective, model.Objective);
        objective = model.Objective;
        var (rebounded, retyped) = TrackColumns();
        return new ModelChanges(removed, firstNewColumn, firstNewRow, rebounded, retyped, TrackRows(), isNewObjective);
    }

    private List<int> DropRemovedRows()
    {
        List<int> removed = [];
        for (var i = 0; i < rows.Count; i++)
        {
            if (rows[i].Row.Index < 0)
            {
                removed.Add(i);
            }
        }

        if (removed.Count > 0)
        {
            rows.RemoveAll(seen => seen.Row.Index < 0);
        }

        return removed;
    }

    private (List<Variable> Rebounded, List<Variable> Retyped) TrackColumns()
    {
        List<Variable> rebounded = [];
        List<Variable> retyped = [];
        var variables = model.Variables;
        for (var j = 0; j < variables.Count; j++)
        {
            var variable = variables[j];
            if (j == columns.Count)
            {
                columns.Add((variable.Lower, variable.Upper, false));
            }

            var seen = columns[j];
            if (seen.Lower != variable.Lower || seen.Upper != variable.Upper)
            {
                rebounded.Add(variable);
            }

            if (seen.IsInteger != variable.IsInteger)
            {
                retyped.Add(variable);
                IntegerCount += variable.IsInteger ? 1 : -1;
            }

            columns[j] = (variable.Lower, variable.Upper, variable.IsInteger);
        }

        return (rebounded, retyped);
    }

    private List<Row> TrackRows()
    {
        List<Row> rebounded = [];
        var current = model.Rows;
        for (var i = 0; i < current.Count; i++)
        {
            var row = current[i];
            if (i == rows.Count)
            {
                rows.Add((row, row.Lower, row.Upper));
            }
            else if (rows[i].Lower != row.Lower || rows[i].Upper != row.Upper)
            {
                rebounded.Add(row);
                rows[i] = (row, row.Lower, row.Upper);
            }
        }

        return rebounded;
    }
}
