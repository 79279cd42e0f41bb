using static FcsPlanning.Solvers.PortableModel;

namespace FcsPlanning.Solvers;

/// <summary>The CPLEX LP format.</summary>
internal static class LpFormat
{
    // With the longest names, this keeps a line within CPLEX's 510 characters.
    private const int TermsPerLine = 3;

    public static void Write(PortableModel model, TextWriter writer)
    {
        // A column exists only once it has appeared in the objective or a row.
        var used = model
            .Rows.Select(row => row.Terms)
            .Append(model.Objective)
            .SelectMany(form => form.Terms)
            .Select(term => term.Column)
            .ToHashSet();
        writer.Write($"Minimize\n {ObjectiveName}:");
        WriteTerms(
            model.Objective.Terms.Concat(
                Enumerable.Range(0, model.Columns.Count).Where(j => !used.Contains(j)).Select(j => (j, 0.0))
            )
        );
        writer.Write("\nSubject To\n");
        foreach (var (name, terms, sense, bound) in model.Rows)
        {
            writer.Write($" {name}:");
            WriteTerms(terms.Terms);
            var relation = sense switch
            {
                'E' => "=",
                'G' => ">=",
                _ => "<=",
            };
            writer.Write($" {relation} {Number(bound)}\n");
        }

        writer.Write("Bounds\n");
        foreach (
            var (name, lower, upper, _) in model.Columns.Where(column =>
                column.Lower != 0 || double.IsFinite(column.Upper)
            )
        )
        {
            writer.Write(
                (double.IsFinite(lower), double.IsFinite(upper)) switch
                {
                    (false, false) => $" {name} free\n",
                    (false, true) => $" -inf <= {name} <= {Number(upper)}\n",
                    (true, false) => $" {name} >= {Number(lower)}\n",
                    _ => $" {Number(lower)} <= {name} <= {Number(upper)}\n",
                }
            );
        }

        var integers = model.Columns.FindAll(column => column.IsInteger);
        writer.Write(integers.Count > 0 ? "Generals\n" : "");
        integers.ForEach(column => writer.Write($" {column.Name}\n"));
        writer.Write("End\n");

        void WriteTerms(IEnumerable<(int Column, double Coefficient)> terms)
        {
            foreach (var (k, (column, coefficient)) in terms.DefaultIfEmpty((model.ConstantColumn, 0)).Index())
            {
                writer.Write(
                    $"{(k > 0 && k % TermsPerLine == 0 ? "\n  " : "")} {(coefficient < 0 ? '-' : '+')} {Number(Math.Abs(coefficient))} {model.Columns[column].Name}"
                );
            }
        }
    }
}
