using FcsPlanning.Benders;

namespace FcsPlanning.Tests;

/// <summary>Parts of the branch-and-cut that no optimum shows, since they only save work.</summary>
public sealed class TreeTests
{
    private const double NoCutoff = double.PositiveInfinity;

    [Fact]
    public Task A_master_with_its_windows_in_another_order_starts_from_the_basis_of_the_first() =>
        Within(
            (context, decomposition) =>
            {
                var windows = WindowChoice.RushHours(context.Problem).Distinct().ToList();
                using var first = MasterWith(context, decomposition, windows);
                using var second = MasterWith(context, decomposition, windows.AsEnumerable().Reverse());
                var node = Settled(decomposition, first);
                var (bound, relaxation) = first.Solve(node, NoCutoff);
                using var cold = MasterWith(context, decomposition, windows);
                cold.Solve(node, NoCutoff);

                var (warmBound, _) = second.Solve(node with { Start = relaxation!.Start }, NoCutoff);

                AssertClose(bound, warmBound, 1e-6);
                Assert.InRange(second.EffortSpent, 0, cold.EffortSpent / 5);
            }
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task A_basis_from_a_master_with_other_windows_changes_no_bound(bool fromFewer) =>
        Within(
            (context, decomposition) =>
            {
                var all = WindowChoice.RushHours(context.Problem).Distinct().ToList();
                var (theirs, ours) = fromFewer ? (all[1..], all) : (all, all[1..]);
                using var other = MasterWith(context, decomposition, theirs);
                using var warm = MasterWith(context, decomposition, ours);
                using var cold = MasterWith(context, decomposition, ours);
                var start = other.Solve(Settled(decomposition, other), NoCutoff).Relaxation!.Start;

                // The root allows fewer distributions than the node that the basis comes from, so those of that node must stay out.
                var (bound, _) = warm.Solve(TreeNode.Root with { Start = start }, NoCutoff);

                AssertClose(cold.Solve(TreeNode.Root, NoCutoff).Bound, bound, 1e-6);
            }
        );

    [Fact]
    public Task A_plan_that_closes_little_of_the_gap_waits_and_a_better_one_makes_it_needless() =>
        Within(
            (context, decomposition) =>
            {
                var shared = StateOf(decomposition);
                shared.Incumbent = new Incumbent(Cost: 110, Point: [], Round: 0);
                shared.Bound = 100;
                var queue = new PricingQueue(decomposition, shared);
                var plan = Expected.Of("fork").Plan;
                var weak = new Candidate(plan, Estimate: 109, TreeNode.Root.AtLeast(109), Round: 0);
                var strong = new Candidate(plan, Estimate: 102, Leaf: null, Round: 0);

                queue.Add([weak]);
                Assert.Null(queue.TakeDue());
                Assert.Equal([weak.Leaf!], queue.Leaves);

                queue.Add([strong]);
                Assert.Same(strong, queue.TakeDue());

                shared.Incumbent = shared.Incumbent with { Cost = strong.Estimate };
                Assert.Equal([weak.Leaf!], queue.TakeBeaten());
                Assert.Empty(queue.Leaves);

                var last = weak with { Estimate = 101.9 };
                queue.Add([last]);
                Assert.Null(queue.TakeDue());
                shared.Round = 1000;
                Assert.Same(last, queue.TakeDue());
            }
        );

    [Fact]
    public Task The_sets_around_a_whole_schedule_are_its_own() =>
        Within(
            (context, decomposition) =>
            {
                var random = new Random(Seed: 1);
                double[] point = [.. decomposition.Columns.Select(_ => random.Next(2))];
                var around = decomposition.Variables.Around(point);

                foreach (var (period, set) in context.Problem.AmbiguitySets.Index())
                {
                    var limits = new SetLimits(decomposition).Within(around, period);
                    Assert.Equal(set.LimitsAt(point), limits, (own, found) => Math.Abs(own - found) < 1e-9);
                }
            }
        );

    [Fact]
    public Task What_reduced_costs_fix_is_as_dear_to_move_as_they_say() =>
        Within(
            (context, decomposition) =>
            {
                using var master = MasterWith(context, decomposition, WindowChoice.RushHours(context.Problem));
                var root = master.Solve(TreeNode.Root, NoCutoff).Relaxation!;
                var cutoff = root.Bound * (1 + 1e-4);

                var (node, prunedBound) = ReducedCostFixing.Apply(decomposition.Variables, TreeNode.Root, root, cutoff);

                Assert.NotEmpty(node.Path);
                Assert.InRange(prunedBound, cutoff, double.MaxValue);
                foreach (var change in node.Path)
                {
                    var moved = master.Solve(TreeNode.Root.Fixing(change.Variable, 1 - change.Lower), NoCutoff);
                    Assert.InRange(moved.Bound, prunedBound * (1 - 1e-6), NoCutoff);
                }
            }
        );

    private static SharedState StateOf(Decomposition decomposition) =>
        new(decomposition, new SetLimits(decomposition), relativeGap: 1e-6);

    private static MasterProblem MasterWith(
        SolveContext context,
        Decomposition decomposition,
        IEnumerable<Window> windows
    )
    {
        var shared = StateOf(decomposition);
        shared.Windows.Add(windows, round: 0);
        var master = new MasterProblem(decomposition, shared, context.Solver, Token);
        master.FollowWindows();
        return master;
    }

    /// <summary>The node with every station open that the root's optimum uses at all.</summary>
    private static TreeNode Settled(Decomposition decomposition, MasterProblem master)
    {
        var root = master.Solve(TreeNode.Root, NoCutoff).Relaxation!;
        return decomposition.Variables.FixingSchedule(
            Array.ConvertAll(root.Values, value => Math.Ceiling(value - Tolerances.Integrality))
        );
    }

    private static async Task Within(Action<SolveContext, Decomposition> test)
    {
        var builder = FcsPlanner.For(LoadCase("sioux-falls-small")).SolveWith(new Inspection(test));

        // The inspection offers no plan.
        await Assert.ThrowsAsync<NoPlanException>(() => builder.Solve());
    }

    private sealed class Inspection(Action<SolveContext, Decomposition> test) : ISolutionStrategy
    {
        public void Solve(SolveContext context) => test(context, new Decomposition(context));
    }
}
