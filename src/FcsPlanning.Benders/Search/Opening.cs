namespace FcsPlanning.Benders;

/// <summary>What comes before the tree, on one master: a quick plan, then windows and cuts at the root.</summary>
internal sealed class Opening(SolveContext context, Decomposition parts, Knowledge knowledge, Crew crew)
{
    private const int MostRounds = 12;
    private const int MostHotBlocks = 16;
    private const double LittleShare = 1e-3;
    private const double SmallSurplus = 3e-3;

    /// <summary>Rounds stations and upgrades up a few at a time, then all chargers. Null if that runs into a constraint.</summary>
    public Plan? RoundUp(Action<double> raise) =>
        crew.WithFirst(master =>
        {
            for (var node = TreeNode.Root; master.Solve(node, double.PositiveInfinity).Relaxed is { } relaxed; )
            {
                if (node.Restrictions is null)
                {
                    raise(relaxed.Bound);
                }

                var siting = Rounding.Fractions(parts.Tallies, TallyKind.Siting, relaxed.Values);
                if (siting.Count + Rounding.Fractions(parts.Tallies, TallyKind.Chargers, relaxed.Values).Count == 0)
                {
                    return PlanReader.Read(parts.Problem, relaxed.Values);
                }

                node =
                    siting.Count > 0
                        ? Rounding.RaiseSome(node, siting, share: 0.25)
                        : Rounding.RaiseAll(node, parts.Tallies, relaxed.Values);
            }

            return null;
        });

    /// <summary>Teaches the master what energy costs when solar is in surplus. Gives the root's optimum if there is a surplus, and else null.</summary>
    public double[]? PriceSurplus()
    {
        double[]? point = null;
        for (var round = 0; round < MostRounds && SolveRoot(_ => { }) is { } relaxed; round++)
        {
            // Most cases have no surplus, which one period shows.
            List<BlockId> blocks =
            [
                .. Blocks
                    .ThatCount(parts.Problem, relaxed)
                    .Reverse()
                    .DistinctBy(block => (round == 0 ? 0 : block.Period, block.Day)),
            ];
            if (Check(blocks, relaxed, parts.Separator.CheckUncongested) < SmallSurplus * Math.Abs(relaxed.Bound))
            {
                return round == 0 ? null : relaxed.Point;
            }

            point = relaxed.Point;
        }

        return point;
    }

    /// <summary>Checks the root's optimum on all threads until little is missed, and reports each bound.</summary>
    public void TightenRoot(Action<double> raise)
    {
        for (var round = 0; round < MostRounds && SolveRoot(raise) is { } relaxed; round++)
        {
            var hot = Blocks.Hot(parts.Problem, knowledge, relaxed, MostHotBlocks);
            var little = Math.Max(2 * knowledge.Tolerance, LittleShare * Math.Abs(relaxed.Bound));
            var windows = knowledge.Windows.Count;
            var isClose =
                Check(hot, relaxed, parts.Separator.Check) < little
                && Check([.. Blocks.ThatCount(parts.Problem, relaxed).Except(hot)], relaxed, parts.Separator.Check)
                    < little;
            if (isClose || (round > 3 && knowledge.Windows.Count == windows))
            {
                return;
            }
        }
    }

    /// <summary>Null if there is nothing left to do at the root.</summary>
    private Relaxation? SolveRoot(Action<double> raise)
    {
        var (bound, relaxed) = context.GapIsClosed
            ? (knowledge.Bound, null)
            : crew.WithFirst(master => master.Solve(TreeNode.Root, double.PositiveInfinity));
        raise(bound);
        return relaxed;
    }

    private double Check(
        List<BlockId> blocks,
        Relaxation relaxed,
        Func<OperatingWorker, BlockId, Relaxation, double, CancellationToken, Finding> check
    )
    {
        var days = blocks.ToLookup(block => (block.Period, block.Day));
        List<Finding> findings =
        [
            .. context
                .Team.ForDays([.. days.Select(day => day.Key)], (worker, day) =>
                    days[day]
                        .Select(block => check(worker, block, relaxed, knowledge.Tolerance, context.CancellationToken))
                        .ToList()
                )
                .SelectMany(found => found),
        ];
        var cuts = Blocks.DeepestCuts(findings, relaxed);
        var missed = crew.WithFirst(master => Blocks.Missed(parts.Problem, cuts, relaxed, master));
        knowledge.Add(cuts);
        knowledge.Learn(findings);
        return missed;
    }
}
