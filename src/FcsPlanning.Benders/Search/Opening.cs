namespace FcsPlanning.Benders;

/// <summary>What comes before the tree, on one master: a quick plan, then windows and cuts at the root.</summary>
internal sealed class Opening(SolveContext context, Decomposition parts, Knowledge knowledge, Crew crew)
{
    private const int MostRounds = 12;
    private const int MostHotBlocks = 16;
    private const double LittleShare = 1e-3;

    /// <summary>Rounds stations and upgrades up a few at a time, then all chargers. Null if that runs into a constraint.</summary>
    public Plan? RoundUp(Action<double> raise) => crew.WithFirst(master =>
    {
        for (var node = TreeNode.Root; master.Solve(node, double.PositiveInfinity).Relaxed is { } relaxed;)
        {
            if (node.Restrictions is null)
            {
                raise(relaxed.Bound);
            }

            var values = parts.Tallies.All.Select((tally, k) => (Number: k, tally.Kind, Value: tally.ValueAt(relaxed.Values))).Where(tally => tally.Kind is TallyKind.Siting or TallyKind.Chargers).ToList();
            if (values.TrueForAll(tally => Relaxation.IsWhole(tally.Value)))
            {
                return PlanReader.Read(parts.Problem, relaxed.Values);
            }

            var siting = values.Where(tally => tally.Kind == TallyKind.Siting && !Relaxation.IsWhole(tally.Value)).OrderByDescending(tally => tally.Value % 1).ToList();
            foreach (var (number, _, value) in siting.Count > 0 ? siting.Take(1 + siting.Count / 4) : values)
            {
                var whole = Math.Ceiling(value - 1e-6);
                node = node.Within(number, whole, siting.Count > 0 ? double.PositiveInfinity : whole);
            }
        }

        return null;
    });

    /// <summary>Checks the root's optimum on all threads until little is missed, and reports each bound.</summary>
    public void TightenRoot(Action<double> raise)
    {
        for (var round = 0; round < MostRounds && !context.GapIsClosed; round++)
        {
            var (bound, relaxed) = crew.WithFirst(master => master.Solve(TreeNode.Root, double.PositiveInfinity));
            raise(bound);
            if (relaxed is null)
            {
                return;
            }

            var (hot, little) = (Blocks.Hot(parts.Problem, knowledge, relaxed, MostHotBlocks), Math.Max(2 * knowledge.Tolerance, LittleShare * Math.Abs(bound)));
            var windows = knowledge.Windows.Count;
            var isClose = Check(hot, relaxed) < little && Check([.. Blocks.ThatCount(parts.Problem, relaxed).Except(hot)], relaxed) < little;
            if (isClose || (round > 3 && knowledge.Windows.Count == windows))
            {
                return;
            }
        }
    }

    private double Check(List<BlockId> blocks, Relaxation relaxed)
    {
        var days = blocks.ToLookup(block => (block.Period, block.Day));
        List<Finding> findings = [.. context.Team.ForDays([.. days.Select(day => day.Key)], (worker, day) =>
            days[day].Select(block => parts.Separator.Check(worker, block, relaxed, knowledge.Tolerance, context.CancellationToken)).ToList()).SelectMany(found => found)];
        var missed = crew.WithFirst(master => Blocks.Missed(parts.Problem, findings, relaxed, master));
        knowledge.Add(findings.Select(finding => finding.Cut).OfType<Cut>());
        knowledge.Learn(findings);
        return missed;
    }
}
