using static FcsPlanning.Solvers.Highs.HighsApi;

namespace FcsPlanning.Solvers.Highs;

/// <summary>Keeps a HiGHS instance equal to a model by passing on only what changed, which preserves the basis.</summary>
internal sealed class HighsMirror(nint highs, Model model)
{
    // HiGHS sorts a set of indices, which for a large one takes longer than reading all bounds again.
    private const double ShareToSendAll = 0.15;

    // A bound this near a whole number was meant to be it.
    private const double RoundingError = 1e-9;

    private readonly ModelTracker tracker = new(model);

    public bool IsMip => tracker.IntegerCount > 0;

    public void Update()
    {
        var changes = tracker.TakeChanges();
        if (changes.RemovedRows is { Count: > 0 } removed)
        {
            Check(DeleteRows(highs, removed.Count, [.. removed]), "delete rows");
        }

        AppendColumns([.. model.Variables.Skip(changes.FirstNewColumn)]);
        AppendRows([.. model.Rows.Skip(changes.FirstNewRow)]);
        var columns = changes.Retyped.Count == 0 ? changes.Rebounded : [.. changes.Rebounded.Union(changes.Retyped)];
        if (columns.Count > 0)
        {
            Check(Rebound(columns), "change column bounds");
        }

        if (changes.Retyped is { Count: > 0 } retyped)
        {
            Check(
                IsMip
                    ? ChangeIntegrality(
                        highs,
                        retyped.Count,
                        Each(retyped, c => c.Index),
                        Each(retyped, c => c.IsInteger ? 1 : 0)
                    )
                    : ClearIntegrality(highs),
                "change integrality"
            );
        }

        if (changes.ReboundedRows is { Count: > 0 } rows)
        {
            Check(Rebound(rows), "change row bounds");
        }

        if (changes.NewObjective)
        {
            SetObjective(model.Objective);
        }
    }

    public void SetObjective(LinearForm objective)
    {
        var costs = new double[model.Variables.Count];
        for (var k = 0; k < objective.Count; k++)
        {
            costs[objective.Columns[k]] = objective.Coefficients[k];
        }

        Check(costs.Length == 0 ? 0 : ChangeCosts(highs, 0, costs.Length - 1, costs), "change costs");
        Check(ChangeOffset(highs, objective.Constant), "change the objective's constant");
    }

    // HiGHS can fail on an integer column whose bounds are fractions.
    private static double LowerOf(Variable column) =>
        column.IsInteger ? Math.Ceiling(column.Lower - RoundingError) : column.Lower;

    private static double UpperOf(Variable column) =>
        column.IsInteger ? Math.Floor(column.Upper + RoundingError) : column.Upper;

    private static TValue[] Each<T, TValue>(IEnumerable<T> items, Func<T, TValue> value) =>
        items.Select(value).ToArray();

    private int Rebound(IReadOnlyList<Variable> changed) =>
        changed.Count < ShareToSendAll * model.Variables.Count
            ? ChangeColumnBounds(
                highs,
                changed.Count,
                Each(changed, c => c.Index),
                Each(changed, LowerOf),
                Each(changed, UpperOf)
            )
            : ChangeColumnBounds(
                highs,
                0,
                model.Variables.Count - 1,
                Each(model.Variables, LowerOf),
                Each(model.Variables, UpperOf)
            );

    private int Rebound(IReadOnlyList<Row> changed) =>
        changed.Count < ShareToSendAll * model.Rows.Count
            ? ChangeRowBounds(
                highs,
                changed.Count,
                Each(changed, r => r.Index),
                Each(changed, r => r.Lower),
                Each(changed, r => r.Upper)
            )
            : ChangeRowBounds(
                highs,
                0,
                model.Rows.Count - 1,
                Each(model.Rows, r => r.Lower),
                Each(model.Rows, r => r.Upper)
            );

    private void AppendColumns(List<Variable> columns)
    {
        if (columns.Count > 0)
        {
            Check(
                AddColumns(highs, columns.Count, Each(columns, c => c.Lower), Each(columns, c => c.Upper)),
                "add columns"
            );
        }
    }

    private void AppendRows(List<Row> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var total = rows.Select(row => row.Terms.Count).Sum();
        var starts = new int[rows.Count];
        var columns = new int[total];
        var values = new double[total];
        var next = 0;
        for (var i = 0; i < rows.Count; i++)
        {
            starts[i] = next;
            rows[i].Terms.Columns.CopyTo(columns.AsSpan(next));
            rows[i].Terms.Coefficients.CopyTo(values.AsSpan(next));
            next += rows[i].Terms.Count;
        }

        Check(
            AddRows(
                highs,
                rows.Count,
                Each(rows, r => r.Lower),
                Each(rows, r => r.Upper),
                total,
                starts,
                columns,
                values
            ),
            "add rows"
        );
    }
}
