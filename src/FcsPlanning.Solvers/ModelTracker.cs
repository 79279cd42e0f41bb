namespace FcsPlanning.Solvers;

/// <summary>What has changed in a model since a solver last saw it. Apply the changes in the order of the members.</summary>
internal sealed record ModelChanges(
    List<int> RemovedRows,
    int FirstNewColumn,
    int FirstNewRow,
    List<Variable> Rebounded,
    List<Variable> Retyped,
    List<Row> ReboundedRows,
    bool NewObjective
);

/// <summary>Remembers the model as a solver holds it, so that callers only ever change the model.</summary>
internal sealed class ModelTracker(Model model)
{
    private readonly List<(double Lower, double Upper, bool IsInteger)> columns = [];
    private readonly List<(Row Row, double Lower, double Upper)> rows = [];
    private LinearForm? objective;

    public int IntegerCount { get; private set; }

    public ModelChanges TakeChanges()
    {
        var removed = DropRemovedRows();
        var changes = new ModelChanges(
            removed,
            columns.Count,
            rows.Count,
            [],
            [],
            [],
            !ReferenceEquals(objective, model.Objective)
        );
        objective = model.Objective;
        TrackColumns(changes);
        TrackRows(changes);
        return changes;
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

    private void TrackColumns(ModelChanges changes)
    {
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
                changes.Rebounded.Add(variable);
            }

            if (seen.IsInteger != variable.IsInteger)
            {
                changes.Retyped.Add(variable);
                IntegerCount += variable.IsInteger ? 1 : -1;
            }

            columns[j] = (variable.Lower, variable.Upper, variable.IsInteger);
        }
    }

    private void TrackRows(ModelChanges changes)
    {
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
                changes.ReboundedRows.Add(row);
                rows[i] = (row, row.Lower, row.Upper);
            }
        }
    }
}
