namespace FcsPlanning.Benders;

/// <summary>
/// Finds whole chargers for a fixed siting. It rounds them up where that loses little beside the gap, and else solves a small MIP
/// for one period at a time. It yields as a dive does.
/// </summary>
internal sealed class ChargerRounding(BranchingVariables variables, SharedState shared, DiveSteps steps)
{
    // Over all periods. A further one is made only if new cuts have shown the counts to be much dearer.
    private const int MostPasses = 3;

    // In multiples of a dive's precision: a loss that is not worth another pass.
    private const double BearableLoss = 2;

    // Sitings lose about the same to whole chargers, so one with less room than this share of the least loss so far is passed over.
    private const double LeastRoom = 0.7;

    // For so many rounds after each new incumbent, a siting must be within the gap that was asked for.
    private const int RoundsOfChoosiness = 12;

    private readonly PriorityQueue<Relaxation, double> postponed = new();
    private double? leastLoss;
    private double gapWhenPolished = double.PositiveInfinity;

    /// <summary>The sitings that this thread has tried, and not yet shared.</summary>
    public HashSet<string> Unshared { get; } = [];

    /// <summary>Whole chargers for the siting of a relaxation, unless that siting has been tried already.</summary>
    public IEnumerable<Relaxation?> Round(Relaxation relaxation)
    {
        var siting = variables.SitingOf(relaxation.Values)!;
        var isNew = !shared.TriedSitings.Contains(siting) && Unshared.Add(siting);
        return isNew ? Search(Begin(relaxation), isPolishing: false) : [];
    }

    /// <summary>Whole chargers for the best siting that had to wait, if its time has come.</summary>
    public IEnumerable<Relaxation?>? ResumeIfDue()
    {
        if (postponed.Count > 0 && !HasRoomForRounding(postponed.Peek()))
        {
            postponed.Clear();
        }

        var isDue = postponed.Count > 0 && IsWorthAMip(postponed.Peek());
        return isDue ? Search(Begin(postponed.Dequeue()), isPolishing: false) : null;
    }

    /// <summary>Takes over the sitings that wait on another thread. Only between rounds.</summary>
    public void TakePostponed(ChargerRounding other)
    {
        postponed.EnqueueRange(other.postponed.UnorderedItems);
        other.postponed.Clear();
    }

    /// <summary>Other counts for the incumbent, each time that a small gap has halved.</summary>
    public IEnumerable<Relaxation?>? PolishIfDue()
    {
        var gap = shared.IncumbentCost - shared.Bound;
        if (!shared.IsGapSmall || gap >= gapWhenPolished / 2)
        {
            return null;
        }

        gapWhenPolished = gap;
        var incumbent = shared.Incumbent!.Point;
        return Search(Begin(incumbent, start: null), isPolishing: true);
    }

    private ChargerTrial Begin(Relaxation siting) => Begin(siting.Values, siting.Start);

    /// <summary>Periods hardly depend on each other, so once the gap is small, one with the incumbent's stations takes over its chargers.</summary>
    private ChargerTrial Begin(double[] siting, WarmStart? start)
    {
        var trial = new ChargerTrial(variables, steps, variables.FixingSiting(siting) with { Start = start });
        foreach (var period in shared.IsGapSmall ? trial.Periods : [])
        {
            if (variables.HaveSameStations(period, shared.Incumbent!.Point, siting))
            {
                trial.TakeCounts(period, shared.Incumbent.Point);
            }
        }

        return trial;
    }

    private IEnumerable<Relaxation?> Search(ChargerTrial trial, bool isPolishing)
    {
        for (var pass = 1; pass <= MostPasses; pass++)
        {
            // Rounding is dear, so the cuts settle first.
            foreach (var pause in trial.SettleFractional(thoroughly: pass == 1 && !shared.IsGapSmall))
            {
                yield return pause;
            }

            if (trial.Optimum is not { } fractional || !(isPolishing || HasRoomForRounding(fractional)))
            {
                yield break;
            }

            var isNewSiting = pass == 1 && !isPolishing;
            var bearableLoss = BearableLoss * steps.PrecisionAt(fractional);
            var needsMips = !trial.TryRoundUp(fractional, bearableLoss);
            if (needsMips && isNewSiting && !IsWorthAMip(fractional))
            {
                postponed.Enqueue(fractional, fractional.Bound);
                yield break;
            }

            var unrounded = trial.Periods.Where(period => !isNewSiting || !trial.HasCounts(period));
            foreach (var period in needsMips ? unrounded : [])
            {
                trial.RoundByMip(period, bearableLoss);
                if (!trial.HasCounts(period))
                {
                    yield break;
                }

                yield return null;
            }

            // Counts that were rounded up leave room in every hour, but a MIP's use up all that the master knows of.
            foreach (var pause in trial.SettleWhole(thoroughly: needsMips))
            {
                yield return pause;
            }

            if (trial.RiseFromCuts > bearableLoss && pass < MostPasses)
            {
                continue;
            }

            var plan = Accept(trial.Optimum, fractional);
            yield return plan;

            // By now the plan may have been priced, and its cuts show what the counts fell short of.
            if (plan is null || !needsMips || trial.Cost() - plan.Bound <= steps.PrecisionAt(fractional))
            {
                yield break;
            }
        }
    }

    private bool HasRoomForRounding(Relaxation fractional) =>
        fractional.Bound + LeastRoom * (leastLoss ?? 0) < steps.Cutoff;

    /// <summary>Dives are cheap beside MIPs, so for a while they look for a siting that could end the search.</summary>
    private bool IsWorthAMip(Relaxation fractional)
    {
        var gapAskedFor = shared.IncumbentCost - shared.Cutoff;
        return shared.Incumbent is not { } incumbent
            || fractional.Bound - shared.Bound <= gapAskedFor
            || shared.Round - incumbent.Round >= RoundsOfChoosiness;
    }

    /// <summary>The optimum, if it is a whole plan.</summary>
    private Relaxation? Accept(Relaxation? whole, Relaxation fractional)
    {
        if (whole is null || variables.Fractions(whole.Values).Count > 0)
        {
            return null;
        }

        leastLoss = Math.Min(leastLoss ?? double.PositiveInfinity, whole.Bound - fractional.Bound);
        return whole;
    }
}
