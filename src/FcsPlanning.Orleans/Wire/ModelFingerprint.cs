using System.Text;

namespace FcsPlanning.Clustering;

/// <summary>A hash of the numbers in a problem's first stage, its ambiguity sets, and the first and last day of each period.</summary>
internal static class ModelFingerprint
{
    public static string Of(PlanningProblem problem)
    {
        var text = new StringBuilder();
        var first = problem.FirstStage.Model;
        Add(
            first.Variables,
            [first.Objective],
            first.Rows.Select(row => (row.Terms, LinearForm.Zero, row.Lower, row.Upper))
        );
        for (var p = 0; p < problem.Periods; p++)
        {
            Add([], [], problem.Sets[p].Rows.Select(row => (row.Terms, row.Limit, 0.0, 0.0)));
            Numbers(
                Enumerable
                    .Range(0, problem.Scenarios)
                    .SelectMany(s => problem.Traffic.Flows.Select((_, f) => problem.Recourse.MostVehicles(p, s, f)))
            );
            foreach (var program in new[] { 0, problem.Days.Length - 1 }.Select(day => ProgramOf(p, day)))
            {
                Add(
                    program.Columns,
                    [program.OwnCost, program.InputCost],
                    program.Rows.Select(row => (row.Own, row.Inputs, row.Lower, row.Upper))
                );
            }
        }

        return RunIdentity.Hash(text.ToString());

        // A national case's flows would not fit in one LP. They follow from the case, which is sent as it is.
        ParametricProgram ProgramOf(int period, int day) =>
            problem.Recourse.IsLarge
                ? new OperatingBlock(
                    problem,
                    period,
                    day,
                    problem.Recourse.LayoutOf(
                        [.. Enumerable.Range(0, problem.Traffic.Sites.Count)],
                        flows: [],
                        isRouted: true
                    )
                ).Program
                : problem.Recourse.Block(period, day).Program;

        void Add(
            IEnumerable<Variable> columns,
            LinearForm[] costs,
            IEnumerable<(LinearForm Own, LinearForm Other, double Lower, double Upper)> rows
        )
        {
            Numbers(
                columns.SelectMany(column => new[] { column.Lower, column.Upper }).Concat(costs.SelectMany(NumbersOf))
            );
            Numbers(
                rows.SelectMany(row =>
                    NumbersOf(row.Own).Concat(NumbersOf(row.Other)).Append(row.Lower).Append(row.Upper)
                )
            );
        }

        // Single precision forgives the last digits in which two machines' maths libraries differ.
        void Numbers(IEnumerable<double> numbers) =>
            text.AppendJoin(' ', numbers.Select(number => BitConverter.SingleToUInt32Bits((float)number + 0f)))
                .Append('\n');
    }

    private static IEnumerable<double> NumbersOf(LinearForm form) =>
        form.Terms.SelectMany(term => new[] { term.Column, term.Coefficient }).Append(form.Constant);
}
