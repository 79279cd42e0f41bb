namespace FcsPlanning.Benders;

/// <summary>The limits of the ambiguity sets that hold for every schedule in a box.</summary>
/// <param name="parts">The problem.</param>
/// <param name="isGuess">
/// Whether a limit that tightens as stations open is taken at its loosest. That leaves a distribution even at the root, and
/// is near the truth for most good plans, but no bound may rest on it.
/// </param>
internal sealed class SetLimits(Decomposition parts, bool isGuess = false)
{
    // A row with less weight than this does not bind.
    private const double LeastWeight = 1e-9;

    public double[] Within(Box box, int period)
    {
        var rows = parts.Problem.Sets[period].Rows;
        var terms = parts.Tallies.LimitTerms[period];
        var limits = new double[rows.Length];
        for (var i = 0; i < limits.Length; i++)
        {
            limits[i] = rows[i].Limit.Constant;
            foreach (var (tally, coefficient) in terms[i])
            {
                limits[i] += coefficient * (coefficient > 0 || isGuess ? box.Lower[tally] : box.Upper[tally]);
            }
        }

        return limits;
    }

    /// <summary>Per tally, the most that the bound gains for each station by which its lower end rises or its upper end falls.</summary>
    public Dictionary<int, (double Rising, double Falling)> Stakes(Relaxation relaxed)
    {
        Dictionary<int, (double Rising, double Falling)> stakes = [];
        var periods = relaxed.Periods.Index().Where(period => relaxed.HasWorstCases || period.Item.Worst is null);
        foreach (var (p, period) in periods)
        {
            foreach (var (i, weight) in period.RowWeights.Index().Where(row => row.Item > LeastWeight))
            {
                foreach (var (tally, coefficient) in parts.Tallies.LimitTerms[p][i])
                {
                    var stake = parts.Problem.Weight(p) * weight * coefficient;
                    var (rising, falling) = stakes.GetValueOrDefault(tally);
                    stakes[tally] = stake > 0 ? (rising + stake, falling) : (rising, falling - stake);
                }
            }
        }

        return stakes;
    }
}
