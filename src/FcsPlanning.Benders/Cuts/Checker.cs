namespace FcsPlanning.Benders;

/// <summary>Holds one master's optima against the operating LPs that matter, those that it lately misjudged first.</summary>
/// <param name="parts">The problem.</param>
/// <param name="knowledge">What the search knows.</param>
/// <param name="master">The master, which gets the cuts.</param>
/// <param name="solve">Solves an operating LP at a master's point.</param>
internal sealed class Checker(
    Decomposition parts,
    Knowledge knowledge,
    MasterProblem master,
    Func<BlockId, Relaxation, Finding> solve
)
{
    private const int MostHotBlocks = 8;

    /// <summary>Findings that have not been shared yet.</summary>
    public List<Finding> Fresh { get; } = [];

    public bool WasLastFaulty { get; private set; }

    public double EffortSpent { get; private set; }

    /// <summary>True if the master was so wrong that it must be solved again.</summary>
    public bool FindsFault(Relaxation relaxed, bool thoroughly)
    {
        var hot = Blocks.Hot(parts.Problem, knowledge, relaxed, MostHotBlocks);
        var room = Math.Min(knowledge.Cutoff - relaxed.Bound, (thoroughly ? 0.002 : 0.02) * Math.Abs(relaxed.Bound));
        var allowed = Math.Max(2 * knowledge.Tolerance, 0.1 * room);
        return WasLastFaulty =
            Missed(hot, relaxed) > allowed
            || (
                thoroughly
                && Missed([.. Blocks.ThatCount(parts.Problem, relaxed).Except(hot).Where(IsSuspect)], relaxed) > allowed
            );
    }

    // The rest have never cost more than their floor. Pricing the plan will show if they do now.
    private bool IsSuspect(BlockId block) =>
        knowledge.Heat.GetValueOrDefault(block) > 0
        || block.Scenario == parts.Problem.Recourse.ScenarioOrder[block.Period][0];

    private double Missed(List<BlockId> blocks, Relaxation relaxed)
    {
        var findings = blocks.ConvertAll(block => solve(block, relaxed));
        Fresh.AddRange(findings);
        var cuts = Blocks.DeepestCuts(findings, relaxed);
        master.FreshCuts.AddRange(cuts);
        EffortSpent += findings.Select(finding => finding.Effort).Sum();
        return Blocks.Missed(parts.Problem, cuts, relaxed, master);
    }
}
