using FcsPlanning.Solvers.Highs;
using Wasserstein;

namespace FcsPlanning.Tests;

/// <summary>Ways in which a wrong answer could be labelled right.</summary>
public sealed class TrustTests
{
    private static readonly Expected NarrowSet = Expected.Of("narrow-set");

    private static PlannerBuilder Tiny => FcsPlanner.For(RandomCase.Of(10));

    [Theory]
    [InlineData("binding-1", 10_943_365.11)]
    [InlineData("binding-2", 154_126_093)]
    public async Task Lower_limits_that_bind_at_the_optimum_are_heeded(string name, double optimum)
    {
        var result = await FcsPlanner.For(LoadCase(name)).Solve();

        result.AssertOptimum(optimum);
        Assert.Null(result.DualLimit);
    }

    [Fact]
    public async Task A_node_is_not_closed_on_one_warm_verdict() =>
        (
            await Expected.Of("fork").Builder.Add(new MostNewStations(3, 0)).WithThreads(1).WithGap(1e-6).Solve()
        ).AssertOptimum(17_672_195, 1e-6);

    [Fact]
    public void A_partial_start_gives_no_bound_of_the_restricted_problem()
    {
        var random = new Random(3);
        var model = new Model();
        var fee = model.AddVariable("fee", 0, 1);
        Variable[] items = [.. Enumerable.Range(0, 40).Select(_ => model.AddVariable("item", 0, 1))];
        Array.ForEach([fee, .. items], column => column.IsInteger = true);
        for (var row = 0; row < 5; row++)
        {
            model.Add("demand", items.Sum(item => random.Next(20, 99) * item) >= 1100);
        }

        model.Minimize(1000 * fee + items.Sum(item => random.Next(50, 99) * item));
        List<double> bounds = [];

        var solution = new HighsSolver().Solve(
            model,
            new SolveOptions
            {
                Start = new Dictionary<Variable, double> { [fee] = 1 },
                OnBound = bounds.Add,
            },
            Token
        );

        Assert.Equal(0, solution[fee], 1e-6);
        Assert.InRange(bounds.Max(), 0, solution.Objective + 1e-6);
    }

    [Fact]
    public async Task An_own_strategy_on_the_single_level_model_states_its_dual_limit()
    {
        var builder = Tiny.SolveWith(new OneMip());

        Assert.NotNull((await builder.Solve()).DualLimit);
        Assert.Null((await builder.UseDR().Solve()).DualLimit);
    }

    [Fact]
    public async Task A_start_plan_is_held_against_the_dual_limit()
    {
        var result = await NarrowSet
            .Builder.StartFrom(NarrowSet.Plan)
            .SolveWith(new ExtensiveStrategy { DualLimit = 10 })
            .Solve();

        result.AssertOptimum(NarrowSet.TotalCost);
        Assert.True(result.DualLimit!.Limit > 1000);
    }

    [Fact]
    public async Task A_heuristic_that_ends_has_stalled_and_one_that_offers_nothing_proves_nothing()
    {
        var offered = await NarrowSet.Builder.SolveWith(new Offering(NarrowSet.Plan)).Solve();
        var silent = await Assert.ThrowsAsync<NoPlanException>(() =>
            NarrowSet.Builder.SolveWith(new Offering(null)).Solve()
        );

        Assert.Equal((PlanStatus.Stalled, null), (offered.Status, offered.LowerBound));
        Assert.Contains("does not show that there is none", silent.Message);
    }

    [Theory]
    [InlineData("benders")]
    [InlineData("extensive")]
    [InlineData("textbook")]
    public async Task An_engine_that_proves_that_there_is_no_plan_says_so(string engine)
    {
        var error = await Assert.ThrowsAsync<NoPlanException>(() => Tiny.Add(new MostNewStations(0, 0)).Solve(engine));

        Assert.Contains("loosen the constraints of the added components", error.Message);
    }

    [Fact]
    public async Task Studies_keep_an_own_ambiguity_set()
    {
        var builder = Tiny.UseAmbiguity(new WassersteinBall(100));
        var optimum = (await builder.WithGap(1e-6).Solve()).TotalCost;

        var comparison = await builder.CompareAsync(cancellationToken: Token);
        var sweep = await builder.SweepAsync([1], [1], cancellationToken: Token);

        Assert.True(optimum > 1.001 * (await Tiny.Solve()).TotalCost);
        comparison.Strategies[0].Result!.AssertOptimum(optimum);
        sweep.Points[0].D3r!.AssertOptimum(optimum);
    }

    [Fact]
    public async Task A_checkpoint_knows_a_model_by_what_was_built()
    {
        using var scratch = new Scratch();
        (PlannerBuilder First, PlannerBuilder Again, PlannerBuilder Other)[] runs =
        [
            (
                Tiny.Add(new MostNewStations(3, 3)),
                Tiny.Add(new MostNewStations(3, 3)),
                Tiny.Add(new MostNewStations(3, 0))
            ),
            (
                Tiny.UseAmbiguity(MomentSet.Fixed).UseSupport(Supports.Baseline),
                Tiny.UseSupport(Supports.Baseline).UseAmbiguity(MomentSet.Fixed),
                Tiny.UseAmbiguity(new EmpiricalDistribution())
            ),
        ];
        foreach (var (k, (first, again, other)) in runs.Index())
        {
            var path = scratch[Invariant($"checkpoint {k}")];
            var result = await first.WithCheckpoint(path).Solve();

            Assert.Equal(result.LowerBound, (await again.WithCheckpoint(path).Solve()).Convergence[0].LowerBound);
            Assert.Contains(
                "its model is",
                (await Assert.ThrowsAsync<InputException>(other.WithCheckpoint(path).Solve)).Message
            );
        }
    }

    [Fact]
    public async Task The_order_of_components_does_not_change_the_cost()
    {
        var plan = (await Tiny.Solve()).Plan;
        var (fee, load) = (new DrawFee(0.5), new SiteLoad(100));

        var feeFirst = await Tiny.Add(fee).Add(load).EvaluateAsync(plan, Token);
        var loadFirst = await Tiny.Add(load).Add(fee).EvaluateAsync(plan, Token);

        AssertClose(loadFirst.TotalCost, feeFirst.TotalCost, 1e-9);
    }

    [Fact]
    public async Task The_added_cost_leaves_out_what_a_case_with_no_traffic_costs()
    {
        var planning = RandomCase.Of(4) with { Vehicle = new Vehicle(3000, 0, 0.2) };

        var idle = await FcsPlanner
            .For(planning)
            .EvaluateAsync(new Plan([new PeriodPlan(1, []), new PeriodPlan(2, [])]), Token);
        var planned = await FcsPlanner.For(RandomCase.Of(4)).WithGap(0.01).Solve();

        AssertClose(idle.TotalCost, planned.TotalCost - planned.AddedCost!.Value, 1e-7);
        AssertClose(planned.Gap!.Value * planned.TotalCost, planned.AddedGap!.Value * planned.AddedCost.Value, 1e-9);
    }

    [Theory]
    [InlineData("benders", "It is proven to be within")]
    [InlineData("extensive", "If the assumption below holds")]
    public async Task The_terminal_and_the_report_say_how_sure_a_plan_is(string engine, string words)
    {
        using var scratch = new Scratch();

        var run = await ToolRun.Successful(
            "solve",
            CasePath("narrow-set"),
            "--engine",
            engine,
            "--out",
            scratch["plan.json"]
        );
        await ToolRun.Successful("report", CasePath("narrow-set"), scratch["plan.json"], "--out", scratch["plan.html"]);

        Assert.Contains(words, run.Output);
        Assert.Contains($"Wrote {scratch["plan.json"]}", run.Messages);
        Assert.Contains(words, await File.ReadAllTextAsync(scratch["plan.html"], Token));
    }

    /// <summary>Not a record, so its text says nothing of its settings.</summary>
    private sealed class MostNewStations(params int[] byPeriod) : IInvestmentComponent
    {
        public void AddTo(InvestmentStage stage)
        {
            stage.Model.Add("most_new", stage.Periods.Take(byPeriod.Length), period =>
                Stations(period) - Stations(period - 1) <= byPeriod[period - 1]
            );

            LinearExpression Stations(int period) =>
                period == 0 ? 0 : stage.Case.Sites.Sum(site => stage.Stock(AssetNames.Station, site.Node, period));
        }
    }

    private sealed record DrawFee(double PerKwh) : IOperatingComponent
    {
        public void AddTo(OperatingDay day) =>
            day.AddCost(PerKwh * day.Steps.Sum(step => step.Hours * step.GridDrawKw("B")));
    }

    private sealed record SiteLoad(double Kw) : IOperatingComponent
    {
        public void AddTo(OperatingDay day) => day.Steps.ToList().ForEach(step => step.InjectAtSite("B", -Kw));
    }

    private sealed class Offering(Plan? plan) : ISolutionStrategy
    {
        public void Solve(SolveContext context) => _ = plan is null ? null : context.Offer(plan);
    }

    private sealed class OneMip : ISolutionStrategy
    {
        public void Solve(SolveContext context)
        {
            var single = context.Problem.BuildSingleLevelModel(cancellationToken: context.CancellationToken);
            var solution = context.Solver.Solve(single.Model, cancellationToken: context.CancellationToken);
            context.Offer(single.ReadPlan(solution));
            context.RaiseLowerBound(solution.Bound * single.MoneyUnit);
        }
    }
}
