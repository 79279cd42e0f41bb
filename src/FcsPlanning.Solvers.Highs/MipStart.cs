using System.Diagnostics;

namespace FcsPlanning.Solvers.Highs;

/// <summary>
/// HiGHS completes a start that leaves integers open by solving a restricted MIP, and reports that problem's bounds as if
/// they were the model's. So such a start is completed here, where nobody listens.
/// </summary>
internal static class MipStart
{
    // What HiGHS itself allows for it.
    private const int MostNodes = 500;

    /// <summary>The options with a start that gives every integer a whole value within its bounds, or with none.</summary>
    public static SolveOptions Completed(Model model, SolveOptions options, CancellationToken cancellationToken)
    {
        var start = options.Start!.ToDictionary(pair => pair.Key, pair => Nearest(pair.Key, pair.Value));
        HighsApi.Check(start.Values.All(double.IsFinite) ? 0 : -1, "take the start values");
        if (model.Variables.All(column => !column.IsInteger || start.ContainsKey(column)))
        {
            return options with { Start = start };
        }

        var clock = Stopwatch.StartNew();
        var restricted = model.Copy();
        foreach (var (column, value) in start.Where(pair => pair.Key.IsInteger))
        {
            restricted.Variables[model.ColumnOf(column)].SetBounds(value, value);
        }

        using var session = new HighsSession(restricted);
        var found = session.Solve(
            new SolveOptions
            {
                TimeLimit = options.TimeLimit,
                RelativeGap = options.RelativeGap,
                NodeLimit = MostNodes,
            },
            cancellationToken
        );
        return options with
        {
            TimeLimit = options.TimeLimit - clock.Elapsed,
            Start = found.HasValues
                ? model.Variables.ToDictionary(column => column, column => Nearest(column, found.Values[column.Index]))
                : null,
        };
    }

    private static double Nearest(Variable column, double value) =>
        column.IsInteger
            ? Math.Min(Math.Max(Math.Round(value), Math.Ceiling(column.Lower)), Math.Floor(column.Upper))
            : Math.Min(Math.Max(value, column.Lower), column.Upper);
}
