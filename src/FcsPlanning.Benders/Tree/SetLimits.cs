namespace FcsPlanning.Benders;

/// <summary>
/// The limits of the ambiguity sets that hold for every schedule in a box. Where a limit tightens as stations open, that would leave no
/// distribution until deep in the tree, so on a large case such a row is <em>trusted</em> not to bind until a schedule shows otherwise.
/// </summary>
internal sealed class SetLimits
{
    private readonly Decomposition parts;
    private readonly bool[][] isTrusted;

    public SetLimits(Decomposition parts, int mostStationsToProve)
    {
        this.parts = parts;
        var stations = parts
            .Problem.Sets.SelectMany(set => set.Rows)
            .SelectMany(row => row.Limit.Terms)
            .Select(term => term.Column)
            .Distinct()
            .Count();
        isTrusted = Array.ConvertAll(parts.Tallies.LimitTerms, rows =>
            Array.ConvertAll(rows, terms => stations > mostStationsToProve && terms.Any(term => term.Coefficient < 0))
        );
    }

    public int TrustedRows => isTrusted.Select(rows => rows.Count(trusted => trusted)).Sum();

    public List<(int Period, int Row)> Distrusted { get; } = [];

    public void Distrust(int period, int row)
    {
        isTrusted[period][row] = false;
        Distrusted.Add((period, row));
    }

    /// <summary>The trusted rows through which one station more would lower this worst case by more than a trifle.</summary>
    public IEnumerable<(int Period, int Row)> BindingTrustedRows(int period, WorstCase worst, double trifle) =>
        worst
            .Duals.Index()
            .Where(row =>
                isTrusted[period][row.Index]
                && parts.Problem.Weight(period)
                    * row.Item
                    * parts.Tallies.LimitTerms[period][row.Index].Max(term => -term.Coefficient)
                    > trifle
            )
            .Select(row => (period, row.Index));

    public double[] Within(Box box, int period)
    {
        var (rows, terms) = (parts.Problem.Sets[period].Rows, parts.Tallies.LimitTerms[period]);
        var limits = new double[rows.Length];
        for (var i = 0; i < limits.Length; i++)
        {
            limits[i] = rows[i].Limit.Constant;
            foreach (var (tally, coefficient) in terms[i])
            {
                limits[i] +=
                    coefficient * (coefficient > 0 || isTrusted[period][i] ? box.Lower[tally] : box.Upper[tally]);
            }
        }

        return limits;
    }

    /// <summary>Per tally, the most that the bound gains for each station by which its lower end rises or its upper end falls.</summary>
    public Dictionary<int, (double Rising, double Falling)> Stakes(Relaxation relaxed)
    {
        Dictionary<int, (double Rising, double Falling)> stakes = [];
        foreach (
            var (p, period) in relaxed
                .Periods.Index()
                .Where(period => relaxed.HasWorstCases || period.Item.Worst is null)
        )
        {
            foreach (var (i, weight) in period.RowWeights.Index().Where(row => row.Item > 1e-9))
            {
                foreach (var (tally, coefficient) in parts.Tallies.LimitTerms[p][i])
                {
                    var (stake, (rising, falling)) = (
                        parts.Problem.Weight(p) * weight * coefficient,
                        stakes.GetValueOrDefault(tally)
                    );
                    stakes[tally] =
                        stake > 0 ? (rising + stake, falling) : (rising, falling - (isTrusted[p][i] ? 0 : stake));
                }
            }
        }

        return stakes;
    }
}
