using static FcsPlanning.Solvers.PortableModel;

namespace FcsPlanning.Solvers;

/// <summary>Free-format MPS.</summary>
internal static class MpsFormat
{
    public static void Write(PortableModel model, TextWriter writer)
    {
        // COIN-OR reads fixed columns unless the first line says FREE.
        writer.Write($"NAME fcsplanning FREE\nROWS\n N {ObjectiveName}\n");
        model.Rows.ForEach(row => writer.Write($" {row.Sense} {row.Name}\n"));
        writer.Write("COLUMNS\n");
        var costs = model.Objective.Terms.ToDictionary();
        var entries = model
            .Rows.SelectMany(row => row.Terms.Terms.Select(term => (term.Column, row.Name, term.Coefficient)))
            .ToLookup(entry => entry.Column);
        foreach (var (j, column) in model.Columns.Index())
        {
            writer.Write(column.IsInteger ? " MARKER 'MARKER' 'INTORG'\n" : "");
            foreach (
                var (_, row, coefficient) in costs.ContainsKey(j) || !entries.Contains(j)
                    ? entries[j].Prepend((j, ObjectiveName, costs.GetValueOrDefault(j)))
                    : entries[j]
            )
            {
                writer.Write($" {column.Name} {row} {Number(coefficient)}\n");
            }

            writer.Write(column.IsInteger ? " MARKER 'MARKER' 'INTEND'\n" : "");
        }

        writer.Write("RHS\n");
        model
            .Rows.FindAll(row => row.Bound != 0)
            .ForEach(row => writer.Write($" RHS {row.Name} {Number(row.Bound)}\n"));
        writer.Write("BOUNDS\n");

        // Readers differ on an integer's default bounds, so both of its bounds are always stated.
        foreach (
            var (name, lower, upper, _) in model.Columns.Where(column =>
                column.IsInteger || column.Lower != 0 || double.IsFinite(column.Upper)
            )
        )
        {
            writer.Write(double.IsFinite(lower) ? $" LO BOUND {name} {Number(lower)}\n" : $" MI BOUND {name}\n");
            writer.Write(double.IsFinite(upper) ? $" UP BOUND {name} {Number(upper)}\n" : $" PL BOUND {name}\n");
        }

        writer.Write("ENDATA\n");
    }
}
