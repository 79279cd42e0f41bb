namespace FcsPlanning.Benders;

/// <summary>The limits of the ambiguity sets that hold for every schedule in a domain.</summary>
/// <param name="decomposition">The problem.</param>
/// <param name="isGuess">
/// Whether a limit that tightens as stations open is taken at its loosest. That leaves a distribution even at the root, and
/// is near the truth for most good plans, but no bound may rest on it.
/// </param>
internal sealed class SetLimits(Decomposition decomposition, bool isGuess = false)
{
    public double[] Within(Domain domain, int period)
    {
        var rows = decomposition.Problem.AmbiguitySets[period].Rows;
        var terms = decomposition.Variables.LimitTerms[period];
        var limits = new double[rows.Length];
        for (var i = 0; i < limits.Length; i++)
        {
            limits[i] = rows[i].Limit.Constant;
            foreach (var (variable, coefficient) in terms[i])
            {
                limits[i] +=
                    coefficient * (coefficient > 0 || isGuess ? domain.Lower[variable] : domain.Upper[variable]);
            }
        }

        return limits;
    }

    /// <summary>By count of stations: the most that the bound gains for each one by which its lower bound rises, or its upper bound falls.</summary>
    public Dictionary<int, (double OfLower, double OfUpper)> Sensitivities(Relaxation relaxation)
    {
        Dictionary<int, (double OfLower, double OfUpper)> sensitivities = [];

        // While some period has no distribution, only its conflict matters.
        var periods = relaxation.Periods.Index().Where(period => relaxation.HasWorstCases || period.Item.Worst is null);
        foreach (var (period, estimate) in periods)
        {
            foreach (var (row, weight) in estimate.RowWeights.Index().Where(row => row.Item > Tolerances.Weight))
            {
                foreach (var (variable, coefficient) in decomposition.Variables.LimitTerms[period][row])
                {
                    var gain = decomposition.Problem.Weight(period) * weight * coefficient;
                    var (ofLower, ofUpper) = sensitivities.GetValueOrDefault(variable);
                    sensitivities[variable] = gain > 0 ? (ofLower + gain, ofUpper) : (ofLower, ofUpper - gain);
                }
            }
        }

        return sensitivities;
    }
}
