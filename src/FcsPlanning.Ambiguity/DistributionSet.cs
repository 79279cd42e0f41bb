using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>One period's ambiguity set as a polytope whose limits move with the opening schedule. Immutable.</summary>
public sealed class DistributionSet
{
    private readonly int scheduleLength;

    internal DistributionSet(int period, int scenarios, ParametricProgram program)
    {
        Period = period;
        Scenarios = scenarios;
        scheduleLength = program.InputCount;
        IsFree = [.. program.Columns.Select(column => column.Lower < 0)];
        (Rows, Families) = InFamilies(program.Rows.Concat(program.Columns.Select(BoundsOf)).SelectMany(OneSided));
    }

    /// <summary>The period, counted from 1.</summary>
    public int Period { get; }

    /// <summary>The number of scenarios, whose probabilities are the first columns.</summary>
    public int Scenarios { get; }

    /// <summary>By column, probabilities first: whether it may be negative.</summary>
    public ImmutableArray<bool> IsFree { get; }

    /// <summary>The rows, that of the total probability included.</summary>
    public ImmutableArray<SetRow> Rows { get; }

    /// <summary>The rows, grouped by their terms.</summary>
    public ImmutableArray<RowFamily> Families { get; }

    /// <summary>Whether any limit depends on the plan.</summary>
    public bool Moves => Rows.Any(row => row.Moves);

    /// <summary>The distribution with the highest expected cost (Proposition 2), or null if the set is empty under this schedule.</summary>
    /// <exception cref="ArgumentException">There is not one cost per scenario, or the schedule is too short.</exception>
    public WorstCase? FindWorstCase(ISolver solver, IReadOnlyList<double> scenarioCosts, IReadOnlyList<double> schedule)
    {
        ArgumentNullException.ThrowIfNull(solver);
        ArgumentNullException.ThrowIfNull(scenarioCosts);
        ArgumentNullException.ThrowIfNull(schedule);
        ArgumentOutOfRangeException.ThrowIfNotEqual(scenarioCosts.Count, Scenarios);
        ArgumentOutOfRangeException.ThrowIfLessThan(schedule.Count, scheduleLength);
        using var search = new WorstCaseSearch(solver, this);
        return search.Find([.. scenarioCosts], LimitsAt([.. schedule]));
    }

    /// <summary>Adds a distribution that must lie in the set, which rules out every schedule whose set is empty.</summary>
    public void AddWitness(ModelScope scope, IReadOnlyList<LinearExpression> schedule) =>
        AddWitness(scope, schedule, slack: 0);

    /// <summary>
    /// Adds the dual of the worst case (Proposition 1) and returns its objective. Minimised at a binary schedule, that is the highest
    /// expected cost, provided that no dual variable of a row that moves needs to pass <paramref name="dualLimit"/>.
    /// </summary>
    public LinearExpression AddDual(
        ModelScope scope,
        IReadOnlyList<LinearExpression> scenarioCosts,
        IReadOnlyList<LinearExpression> schedule,
        double dualLimit
    )
    {
        ArgumentNullException.ThrowIfNull(scope);
        ArgumentNullException.ThrowIfNull(scenarioCosts);
        ArgumentOutOfRangeException.ThrowIfNotEqual(scenarioCosts.Count, Scenarios);
        var columns = IsFree.Select(_ => LinearExpression.Zero).ToArray();
        var objective = LinearExpression.Zero;
        foreach (var row in Rows)
        {
            var dual = scope.AddVariable(
                $"dual.{row.Name}",
                row.IsEquation ? double.NegativeInfinity : 0,
                row.Moves ? dualLimit : double.PositiveInfinity
            );
            objective +=
                row.Limit.Constant * dual + row.Limit.Terms.Sum(term => term.Coefficient * Product(dual, term.Column));
            foreach (var (column, coefficient) in row.Terms.Terms)
            {
                columns[column] += coefficient * dual;
            }
        }

        for (var j = 0; j < columns.Length; j++)
        {
            var cost = j < Scenarios ? scenarioCosts[j] : 0;
            scope.Add($"worst_case[{j + 1}]", IsFree[j] ? columns[j] == cost : columns[j] >= cost);
        }

        return objective;

        // McCormick's envelope of dual · open, exact when open is 0 or 1.
        Variable Product(Variable dual, int place)
        {
            var name = $"{dual.LocalName}.times[{place}]";
            var product = scope.AddVariable(name);
            scope.Add($"{name}.open", product <= dualLimit * schedule[place]);
            scope.Add($"{name}.at_most", product <= dual);
            scope.Add($"{name}.at_least", product >= dual - dualLimit * (1 - schedule[place]));
            return product;
        }
    }

    /// <summary>By row, its limit under a schedule. Values past the schedule are ignored.</summary>
    public double[] LimitsAt(double[] schedule) => [.. Rows.Select(row => row.Limit.ValueAt(schedule))];

    /// <summary>Adds a distribution that must lie in the set once each inequality is widened by a slack.</summary>
    public void AddWitness(ModelScope scope, IReadOnlyList<LinearExpression> schedule, LinearExpression slack)
    {
        ArgumentNullException.ThrowIfNull(scope);
        Variable[] witness =
        [
            .. IsFree.Select((free, j) => scope.AddVariable($"witness[{j + 1}]", free ? double.NegativeInfinity : 0)),
        ];
        foreach (var row in Rows)
        {
            var terms = row.Terms.Terms.Sum(term => term.Coefficient * witness[term.Column]);
            var limit = row.Limit.Constant + row.Limit.Terms.Sum(term => term.Coefficient * schedule[term.Column]);
            scope.Add(row.Name, row.IsEquation ? terms == limit : terms <= limit + slack);
        }
    }

    /// <summary>A lower bound of zero is the column's sign, and needs no row.</summary>
    private static ParametricRow BoundsOf(Variable column, int place)
    {
        var lower = column.Lower == 0 ? double.NegativeInfinity : column.Lower;
        return new ParametricRow(
            column.Name,
            column.Scope,
            LinearForm.Of([place], [1], 0),
            LinearForm.Zero,
            lower,
            column.Upper
        );
    }

    private static (ImmutableArray<SetRow>, ImmutableArray<RowFamily>) InFamilies(IEnumerable<SetRow> written)
    {
        List<SetRow> rows = [];
        List<(SetRow First, List<int> Rows, HashSet<LinearForm> Limits)> families = [];
        var familyOf = new Dictionary<LinearForm, int>(LinearForm.ByTerms);
        foreach (var row in written)
        {
            // Equations with the same terms do not give way to the lowest, so each is a family of its own.
            if (row.IsEquation || !familyOf.TryGetValue(row.Terms, out var family))
            {
                family = families.Count;
                families.Add((row, [], new HashSet<LinearForm>(LinearForm.ByTerms)));
            }

            if (!row.IsEquation)
            {
                familyOf[row.Terms] = family;
            }

            // Trips that share a district and their sites give the same rows.
            if (families[family].Limits.Add(row.Limit))
            {
                families[family].Rows.Add(rows.Count);
                rows.Add(row with { Terms = families[family].First.Terms });
            }
        }

        return (
            [.. rows],
            [.. families.Select(family => new RowFamily(family.First.Terms, family.First.IsEquation, [.. family.Rows]))]
        );
    }

    private static IEnumerable<SetRow> OneSided(ParametricRow row)
    {
        if (row.Lower == row.Upper && row.Inputs.Count == 0)
        {
            return [Side(1, row.Upper, row.Name) with { IsEquation = true }];
        }

        return (double.IsFinite(row.Lower), double.IsFinite(row.Upper)) switch
        {
            (true, true) => [Side(-1, row.Lower, row.Name + ".low"), Side(1, row.Upper, row.Name + ".high")],
            (true, false) => [Side(-1, row.Lower, row.Name)],
            (false, true) => [Side(1, row.Upper, row.Name)],
            _ => [],
        };

        SetRow Side(int sign, double bound, string name) =>
            new(name, row.Own.Times(sign), row.Inputs.Times(-sign).WithConstant(sign * bound), IsEquation: false);
    }
}
