using System.Text.RegularExpressions;

namespace FcsPlanning.Solvers;

/// <summary>
/// A model with only what all readers agree on: safe and unique names, rows with one side or an equation, and a column fixed at 1
/// that carries the objective's constant.
/// </summary>
internal sealed partial class PortableModel
{
    public const string ObjectiveName = "total_cost";

    // COIN-OR's LP reader takes 100 characters, and a number may have to be added.
    private const int LongestName = 88;

    private readonly HashSet<string> taken = [ObjectiveName];

    public PortableModel(Model model, double objectiveFactor)
    {
        Columns =
        [
            .. model.Variables.Select(column => (Safe(column.Name), column.Lower, column.Upper, column.IsInteger)),
            (Safe("constant_term"), 1, 1, false),
        ];
        Objective = new FormBuilder()
            .Add(model.Objective.WithConstant(0), objectiveFactor)
            .Add(ConstantColumn, objectiveFactor * model.Objective.Constant)
            .Build();
        foreach (var row in model.Rows)
        {
            (char Sense, double Bound)[] sides =
                row.Lower == row.Upper ? [('E', row.Lower)] : [('G', row.Lower), ('L', row.Upper)];
            Rows.AddRange(
                sides
                    .Where(side => double.IsFinite(side.Bound))
                    .Select(side => (Safe(row.Name), row.Terms, side.Sense, side.Bound))
            );
        }
    }

    public List<(string Name, double Lower, double Upper, bool IsInteger)> Columns { get; }

    public List<(string Name, LinearForm Terms, char Sense, double Bound)> Rows { get; } = [];

    public LinearForm Objective { get; }

    public int ConstantColumn => Columns.Count - 1;

    public static string Number(double value) => Invariant($"{value + 0.0:R}");

    [GeneratedRegex("[^A-Za-z0-9_.,()]")]
    private static partial Regex Unsafe();

    // What a reader could take for a number or a keyword.
    [GeneratedRegex(
        @"^([^A-Za-z_]|e[0-9]|inf|nan|(s\.?t\.?|[a-z]*)$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Misleading();

    private string Safe(string name)
    {
        var plain = Unsafe()
            .Replace(name[..Math.Min(name.Length, LongestName)].Replace('[', '(').Replace(']', ')'), "_");
        plain = Misleading().IsMatch(plain) ? "_" + plain : plain;
        var unique = taken.Contains(plain) ? Invariant($"{plain}#{taken.Count}") : plain;
        taken.Add(unique);
        return unique;
    }
}
