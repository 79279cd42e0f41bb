namespace FcsPlanning.Benders;

/// <summary>
/// Finds whole chargers for a fixed siting. It rounds them up where that loses little beside the gap, and else solves a small MIP
/// for one period at a time. It yields as a dive does.
/// </summary>
internal sealed class ChargerRounding(BranchingVariables variables, SharedState shared, DiveSteps steps)
{
    // Over all periods. A further one is made only if new cuts have shown the counts to be much dearer.
    private const int MostPasses = 3;

    // In a row, at one choice of counts. After so many, the plan's own pricing is the quicker way to learn.
    private const int MostSeparationRounds = 8;

    // In multiples of a dive's precision: a loss that is not worth another pass.
    private const double BearableLoss = 2;

    // Sitings lose about the same to whole chargers, so one with less room than this share of the least loss so far is passed over.
    private const double LeastRoom = 0.7;

    // In multiples of the gap that was asked for: how near the bound a siting must be, for so many rounds after each new incumbent.
    private const double NearGaps = 1.5;
    private const int RoundsOfChoosiness = 25;

    private double? leastLoss;
    private double gapWhenPolished = double.PositiveInfinity;

    /// <summary>The sitings that this thread has tried, and not yet shared.</summary>
    public HashSet<string> Unshared { get; } = [];

    /// <summary>Whether the incumbent's counts could be chosen at least twice as finely as when they were last looked at.</summary>
    public bool IsPolishingDue => shared.IsGapSmall && shared.IncumbentCost - shared.Bound < gapWhenPolished / 2;

    /// <summary>Whole chargers for the siting of a relaxation, unless that siting has been tried already.</summary>
    public IEnumerable<Relaxation?> Round(Relaxation relaxation)
    {
        var siting = variables.SitingOf(relaxation.Values)!;
        var isNew = !shared.TriedSitings.Contains(siting) && Unshared.Add(siting);
        return isNew ? Search(Begin(relaxation)) : [];
    }

    /// <summary>Tries other counts for the incumbent.</summary>
    public IEnumerable<Relaxation?> Polish()
    {
        gapWhenPolished = shared.IncumbentCost - shared.Bound;
        var incumbent = shared.Incumbent!.Point;
        return Search(new Trial(variables.FixingSiting(incumbent), CountsIn(incumbent), IsPolishing: true));
    }

    private IEnumerable<Relaxation?> Search(Trial trial)
    {
        for (var pass = 0; pass < MostPasses; pass++)
        {
            // Rounding is dear, so the cuts settle first, with chargers still in fractions.
            Relaxation? fractional = null;
            foreach (var optimum in Settle(trial.Siting, thoroughly: pass == 0 && !shared.IsGapSmall))
            {
                fractional = optimum;
                yield return null;
            }

            if (fractional is null || (!trial.IsPolishing && fractional.Bound + LeastRoom * leastLoss >= steps.Cutoff))
            {
                yield break;
            }

            var bearable = BearableLoss * steps.PrecisionAt(fractional);
            var roundsUp = TryRoundUp(trial, fractional, bearable);
            if (!roundsUp && pass == 0 && !trial.IsPolishing && !IsWorthAMip(fractional))
            {
                Unshared.Remove(variables.SitingOf(fractional.Values)!);
                yield break;
            }

            foreach (var period in roundsUp ? [] : trial.Periods(all: pass > 0 || trial.IsPolishing))
            {
                if (!TryRoundPeriod(trial, period, bearable))
                {
                    yield break;
                }

                yield return null;
            }

            Relaxation? whole = null;
            double? costAsRounded = null;
            foreach (var optimum in Settle(trial.Node(), thoroughly: !roundsUp))
            {
                whole = optimum;
                costAsRounded ??= optimum?.Bound;
                yield return null;
            }

            var cost = whole?.Bound ?? steps.Cutoff;
            var wasMisjudged = cost - costAsRounded > bearable;
            if (wasMisjudged && pass + 1 < MostPasses)
            {
                continue;
            }

            if (whole is not null && variables.Fractions(whole.Values).Count == 0)
            {
                leastLoss = Math.Min(leastLoss ?? double.PositiveInfinity, cost - fractional.Bound);
                yield return whole;
            }

            yield break;
        }
    }

    /// <summary>A node's optimum after each round of cuts; the last is null if it cannot beat the incumbent.</summary>
    private IEnumerable<Relaxation?> Settle(TreeNode node, bool thoroughly)
    {
        for (var round = 0; ; round++)
        {
            var optimum = steps.Solve(node);
            var isLast = optimum is null || round == MostSeparationRounds || !steps.IsCutOff(optimum, thoroughly);
            yield return optimum;
            if (isLast)
            {
                yield break;
            }
        }
    }

    /// <summary>Periods hardly depend on each other, so one with the incumbent's stations can take over its chargers.</summary>
    private Trial Begin(Relaxation relaxation)
    {
        var counts = new Dictionary<int, double>[variables.ChargersByPeriod.Length];
        for (var period = 0; period < counts.Length; period++)
        {
            var inherits =
                shared.IsGapSmall && variables.HaveSameStations(period, shared.Incumbent!.Point, relaxation.Values);
            counts[period] = inherits ? CountsIn(period, shared.Incumbent!.Point) : [];
        }

        return new Trial(
            variables.FixingSiting(relaxation.Values) with
            {
                Start = relaxation.Start,
            },
            counts,
            IsPolishing: false
        );
    }

    /// <summary>Dives are cheap beside MIPs, so for a while they look for a siting that could end the search.</summary>
    private bool IsWorthAMip(Relaxation fractional)
    {
        var gapAskedFor = shared.IncumbentCost - shared.Cutoff;
        return shared.Incumbent is not { } incumbent
            || fractional.Bound - shared.Bound <= NearGaps * gapAskedFor
            || shared.Round - incumbent.Round >= RoundsOfChoosiness;
    }

    private bool TryRoundUp(Trial trial, Relaxation fractional, double bearableLoss)
    {
        var raised = Rounding.RaiseAll(trial.Siting, variables, fractional.Values);
        if (steps.Solve(raised, fractional.Bound + bearableLoss) is not { } whole)
        {
            return false;
        }

        CountsIn(whole.Values).CopyTo(trial.Counts, 0);
        return true;
    }

    /// <summary>Chooses one period's counts anew, with those of the others held. False if the trial is left with no hope.</summary>
    private bool TryRoundPeriod(Trial trial, int period, double bearableLoss)
    {
        var chargers = variables.ChargersByPeriod[period].Select(k => variables.All[k].Columns[0]);
        var best = trial.Counts[period];
        var leastCost = best.Count > 0 ? steps.BoundOf(trial.Node()) : double.PositiveInfinity;
        var fractionalCost = steps.BoundOf(trial.Node(freePeriod: period));
        if (leastCost - fractionalCost <= trial.Losses[period] + bearableLoss / 2)
        {
            return true;
        }

        for (var attempt = 0; attempt < MostPasses; attempt++)
        {
            if (steps.SolveAsMip(trial.Node(freePeriod: period), period, chargers) is not var (values, promised))
            {
                break;
            }

            // The MIP knows only the cuts that were in the master. Costing its counts brings in those that they break.
            trial.Counts[period] = CountsIn(period, values);
            var cost = steps.BoundOf(trial.Node());
            if (cost < leastCost)
            {
                best = trial.Counts[period];
                leastCost = cost;
            }

            if (leastCost <= promised + bearableLoss)
            {
                break;
            }
        }

        trial.Counts[period] = best;
        trial.Losses[period] = best.Count > 0 ? leastCost - fractionalCost : 0;
        return best.Count > 0;
    }

    private Dictionary<int, double>[] CountsIn(double[] values) =>
        [.. variables.ChargersByPeriod.Select((_, period) => CountsIn(period, values))];

    private Dictionary<int, double> CountsIn(int period, double[] values) =>
        variables.ChargersByPeriod[period].ToDictionary(k => k, k => Math.Round(variables.All[k].ValueAt(values)));

    /// <param name="Siting">The node that fixes stations and upgrades.</param>
    /// <param name="Counts">By period and branching variable; empty for a period that has not been rounded.</param>
    /// <param name="IsPolishing">Whether it starts from the incumbent.</param>
    private sealed record Trial(TreeNode Siting, Dictionary<int, double>[] Counts, bool IsPolishing)
    {
        /// <summary>By period: what its counts cost above fractional ones when they were chosen. While that stays so, they are kept.</summary>
        public double[] Losses { get; } = new double[Counts.Length];

        /// <summary>All periods, or those that have no counts yet.</summary>
        public List<int> Periods(bool all) =>
            [.. Enumerable.Range(0, Counts.Length).Where(period => all || Counts[period].Count == 0)];

        public TreeNode Node(int? freePeriod = null)
        {
            var held = Counts.Where((_, period) => period != freePeriod).SelectMany(period => period);
            return held.Aggregate(Siting, (node, count) => node.Fixing(count.Key, count.Value));
        }
    }
}
