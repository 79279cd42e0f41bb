using FcsPlanning.Reporting;
using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

/// <summary>Slips of a program that calls the library.</summary>
public sealed class HostTests
{
    private static readonly Expected Row = Expected.Of("narrow-set");

    [Fact]
    public void A_null_argument_is_named()
    {
        var builder = Row.Builder;
        Action[] calls =
        [
            () => FcsPlanner.For(null!),
            () => builder.For(null!),
            () => builder.Add(null!),
            () => builder.UseAmbiguity(null!),
            () => builder.UseSupport(null!),
            () => builder.UseDiffusion(null!),
            () => builder.UseSolver(null!),
            () => builder.SolveWith(null!),
            () => builder.WithLogger(null!),
            () => builder.StartFrom(null!),
            () => builder.WithCheckpoint(null!),
            () => builder.StopWhen(null!),
            () => builder.EvaluateAsync(null!, Token),
            () => builder.AssessAsync(null!, cancellationToken: Token),
            () => builder.OperateAsync(null!, cancellationToken: Token),
            () => builder.SweepAsync(null!, [1], cancellationToken: Token),
            () => HtmlReport.SaveAsync(builder, null!, "page.html", cancellationToken: Token).GetAwaiter().GetResult(),
            () => CaseFile.Load(null!),
            () => CaseFile.Parse(null!),
            () => CaseFile.Save(builder.Case, null!),
            () => ResultFile.ToJson(null!),
        ];

        Assert.All(calls, call => Assert.Throws<ArgumentNullException>(call));
    }

    [Fact]
    public async Task A_cancelled_evaluation_ends_as_cancelled()
    {
        var evaluation = Row.Builder.EvaluateAsync(Row.Plan, new CancellationToken(canceled: true));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => evaluation);
        Assert.Equal(TaskStatus.Canceled, evaluation.Status);
    }

    [Fact]
    public async Task A_planner_does_not_see_later_changes_to_the_lists_of_its_case()
    {
        var planning = Row.Builder.Case;
        List<Site> sites = [.. planning.Sites];
        var profiles = planning
            .Days.Select(day => day.Profiles.ToDictionary(profile => profile.Key, profile => profile.Value.ToArray()))
            .ToList();
        var days = planning.Days.Zip(profiles, (day, own) =>
            day with
            {
                Profiles = own.ToDictionary(profile => profile.Key, IReadOnlyList<double> (profile) => profile.Value),
            }
        );
        var planner = FcsPlanner.For(planning with { Sites = sites, Days = [.. days] }).Build(Token);

        sites.Clear();
        profiles.ForEach(own => Array.Clear(own["traffic"]));

        (await planner.SolveAsync(cancellationToken: Token)).AssertOptimum(Row.TotalCost);
    }

    [Fact]
    public void Values_by_bus_go_in_the_order_of_the_grid()
    {
        var feeder = new Feeder(
            new PowerGrid
            {
                BaseKv = 20,
                Sources = ["source"],
                Buses = [new Bus("source"), new Bus("near"), new Bus("far")],
                Lines = [new Line("1", "source", "near", 1, 1, 1), new Line("2", "near", "far", 1, 1, 1)],
            }
        );

        var state = AcPowerFlow.Solve(feeder, [0, 0, 1000], [0, 0, 0]);

        // Two lines of 1 Ω carry 1 MW at 20 kV, and lose about 2 · (1 MW / 20 kV)² · 1 Ω.
        Assert.Equal(5, state!.LossKw, 0.1);
        Assert.ThrowsAny<ArgumentException>(() => AcPowerFlow.Solve(feeder, [0, 1000], [0, 0]));
    }

    [Fact]
    public void A_worst_case_needs_one_cost_for_each_scenario()
    {
        var problem = Row.Builder.Build(Token).Problem;
        var schedule = new double[problem.FirstStage.Schedule.Length];

        Assert.All([-1, 1], extra =>
            Assert.ThrowsAny<ArgumentException>(() =>
                problem
                    .AmbiguitySets[0]
                    .FindWorstCase(new HighsSolver(), new double[problem.Scenarios + extra], schedule)
            )
        );
    }

    [Fact]
    public void A_solution_does_not_answer_for_another_model()
    {
        var (solved, other) = (new Model(), new Model());
        solved.Add("least", solved.AddVariable("x") >= 1);
        var stranger = other.AddVariable("y");
        var strangeRow = other.Add("least", stranger >= 2);

        var solution = new HighsSolver().Solve(solved, cancellationToken: Token);

        Assert.Throws<ArgumentException>(() => solution[stranger]);
        Assert.Throws<ArgumentException>(() => solution[2 * stranger]);
        Assert.Throws<ArgumentException>(() => solution.ReducedCost(stranger));
        Assert.Throws<ArgumentException>(() => solution.Dual(strangeRow));
    }
}
