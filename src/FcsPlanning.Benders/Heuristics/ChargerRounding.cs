namespace FcsPlanning.Benders;

/// <summary>Finds whole chargers for a fixed siting, one period at a time with the others held. It yields as a dive does.</summary>
internal sealed class ChargerRounding(
    BranchingVariables variables,
    SharedState shared,
    DiveSteps steps,
    NodeSeparation separation,
    int seed
)
{
    // Over all periods. A new siting gets one, since most are not the best; the incumbent gets these.
    private const int PolishingPasses = 4;

    // However many new cuts earn. Half of them may go to settling the cuts before any rounding.
    private const int MostPasses = 16;

    // As a share of the cost tolerance: what another rounding of a period must save.
    private const double LeastSaving = 0.1;

    // Cuts that make the counts dearer by this share of the gap earn another pass.
    private const double WorthAnotherPass = 0.25;

    // A repeated rounding shuffles the order of the sites, by a random factor of up to e to this power on their chargers.
    private const double Shuffle = 3;

    private readonly Random random = new(seed);
    private readonly HashSet<string> triedSitings = [];

    /// <summary>Whole chargers for the siting of a relaxation, unless this thread has tried that siting already.</summary>
    public IEnumerable<Plan?> Round(Relaxation relaxation) =>
        triedSitings.Add(variables.SitingOf(relaxation.Values)!) ? Search(relaxation.Values, isPolishing: false) : [];

    /// <summary>Tries other counts for the incumbent.</summary>
    public IEnumerable<Plan?> Polish(double[] incumbent) => Search(incumbent, isPolishing: true);

    private IEnumerable<Plan?> Search(double[] siting, bool isPolishing)
    {
        var trial = Begin(siting, isPolishing);
        var keepsInherited = !isPolishing && !trial.IsComplete;
        var passesLeft = isPolishing ? PolishingPasses : 1;
        for (var pass = 0; pass < MostPasses && passesLeft > 0; pass++)
        {
            if (steps.Solve(trial.Siting) is not { } fractional)
            {
                yield break;
            }

            // Rounding is dear, so the cuts settle first, with chargers still in fractions.
            var maySettle = !isPolishing && pass < MostPasses / 2;
            if (maySettle && separation.CutsOff(fractional, thoroughly: !shared.IsGapSmall))
            {
                yield return null;
                continue;
            }

            var periods = Enumerable
                .Range(0, trial.Counts.Length)
                .Where(period => !keepsInherited || trial.Counts[period].Count == 0)
                .ToList();
            foreach (var step in periods.SelectMany(period => RoundPeriod(trial, period)))
            {
                yield return step;
            }

            keepsInherited = false;
            passesLeft--;
            if (WholeOptimum(trial) is { } whole)
            {
                var isCutOff = separation.CutsOff(whole, thoroughly: true);
                yield return isCutOff ? null : whole.ToPlan();

                var earnsAnotherPass = Revise(trial) || isCutOff;
                passesLeft = Math.Max(passesLeft, earnsAnotherPass ? 1 : 0);
            }
        }
    }

    /// <summary>Periods hardly depend on each other, so one with the incumbent's stations can take over its chargers.</summary>
    private Trial Begin(double[] siting, bool isPolishing)
    {
        var counts = new Dictionary<int, double>[variables.ChargersByPeriod.Length];
        for (var period = 0; period < counts.Length; period++)
        {
            var inherits =
                isPolishing
                || (shared.IsGapSmall && variables.HaveSameStations(period, shared.Incumbent!.Point, siting));
            counts[period] = inherits ? CountsIn(period, shared.Incumbent!.Point) : [];
        }

        return new Trial(variables.FixingSiting(siting), counts)
        {
            Cost = isPolishing ? shared.IncumbentCost : double.PositiveInfinity,
        };
    }

    /// <summary>Dives on one period's chargers, and keeps them if that makes the trial cheaper.</summary>
    private IEnumerable<Plan?> RoundPeriod(Trial trial, int period)
    {
        var node = trial.Node(freePeriod: period);
        while (steps.Solve(node, trial.Cost - LeastSaving * shared.CostTolerance) is { } relaxation)
        {
            if (
                NextFraction(period, relaxation, isRepeated: trial.Counts[period].Count > 0)
                is not var (variable, value)
            )
            {
                trial.Counts[period] = CountsIn(period, relaxation.Values);
                trial.Cost = trial.IsComplete ? relaxation.Bound : trial.Cost;
                yield break;
            }

            var below = Math.Floor(value);
            node = steps.Cheaper(node.Fixing(variable, below), node.Fixing(variable, below + 1), relaxation.Bound);
            yield return null;
        }
    }

    /// <summary>Null unless the trial is a whole plan that could beat the incumbent.</summary>
    private Relaxation? WholeOptimum(Trial trial)
    {
        var optimum = trial.Cost < steps.Cutoff ? steps.Solve(trial.Node()) : null;
        return optimum is not null && variables.Fractions(optimum.Values).Count == 0 ? optimum : null;
    }

    /// <summary>Costs the trial under the newest cuts. True if they show it to be much dearer.</summary>
    private bool Revise(Trial trial)
    {
        var before = trial.Cost;
        trial.Cost = steps.BoundOf(trial.Node());
        return trial.Cost - before > WorthAnotherPass * (shared.IncumbentCost - shared.Bound);
    }

    private Dictionary<int, double> CountsIn(int period, double[] values) =>
        variables.ChargersByPeriod[period].ToDictionary(k => k, k => Math.Round(variables.All[k].ValueAt(values)));

    // Small stations first: the large ones, with more trips to trade, are the best at soaking up what is left over.
    private Fraction? NextFraction(int period, Relaxation relaxation, bool isRepeated)
    {
        var fractions = variables
            .ChargersByPeriod[period]
            .Select(k => new Fraction(k, variables.All[k].ValueAt(relaxation.Values)))
            .Where(fraction => !Tolerances.IsWhole(fraction.Value))
            .ToList();
        return fractions.Count == 0 ? null : fractions.MinBy(fraction => fraction.Value * Jitter());

        double Jitter() => isRepeated ? Math.Exp(Shuffle * random.NextDouble()) : 1;
    }

    /// <param name="Siting">The node that fixes stations and upgrades.</param>
    /// <param name="Counts">By period and branching variable; empty for a period that has not been rounded.</param>
    private sealed record Trial(TreeNode Siting, Dictionary<int, double>[] Counts)
    {
        /// <summary>The master's estimate; infinite until every period has counts.</summary>
        public double Cost { get; set; }

        public bool IsComplete => Counts.All(period => period.Count > 0);

        public TreeNode Node(int? freePeriod = null)
        {
            var held = Counts.Where((_, period) => period != freePeriod).SelectMany(period => period);
            return held.Aggregate(Siting, (node, count) => node.Fixing(count.Key, count.Value));
        }
    }
}
