using FcsPlanning.Benders;
using FcsPlanning.Solvers.Highs;
using Wind;

namespace FcsPlanning.Tests;

public sealed class RelaxationProperties
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_cut_floor_or_window_is_above_the_true_value(int seed)
    {
        var builder = FcsPlanner
            .For(Breeze.AddedTo(RandomCase.Of(seed)))
            .Use(seed % 4 == 1 ? Variant.Sdd : Variant.D3R);
        builder =
            seed % 3 == 0
                ? builder.Add(new OnSiteWind(900, 20, 800)).Add(new DemandCharge(0.5)).Add(new ChargingFee(0.6))
                : builder;
        var problem = builder.Compose(Token);
        var solver = new HighsSolver();
        var random = new Random(seed);
        using var team = new SolverTeam(problem, solver, 1);
        using var worker = new SubproblemSolver(problem, solver);
        var tracker = new BoundTracker(builder.Settings, null, () => { });
        var (parts, surveyed) = FloorSelection.Decompose(
            new SolveContext(problem, builder.Settings, team, tracker, Token)
        );
        var id = new SubproblemId(random.Next(2), random.Next(4), 0);
        var samples = Enumerable
            .Range(0, 8)
            .Select(k => RandomPoint(parts, solver, random, isWhole: k % 2 == 0))
            .Select(point => (Point: point, Solved: worker.Solve(id, point, Token)))
            .ToList();
        var elsewhere = id with { Period = seed % 3 == 0 ? id.Period : 1 - id.Period, Scenario = 3 - id.Scenario };
        var borrowed = samples.ConvertAll(sample =>
            problem.Recourse.Substitute(
                id.Period,
                id.Scenario,
                worker.Solve(elsewhere, sample.Point, Token).Solution.Minorant
            )
        );

        foreach (var (point, solved) in samples)
        {
            var (truth, floor) = (solved.Solution.Objective, parts.Floor.Under(id).ValueAt(point));
            var slack = 1e-6 * (1e3 + Math.Abs(truth));
            Assert.Equal(truth, solved.Cut.ValueAt(point), slack);
            Assert.All(samples, other =>
                Assert.InRange(other.Solved.Cut.ValueAt(point), double.MinValue, truth + slack)
            );
            Assert.All(borrowed, cut => Assert.InRange(cut.ValueAt(point), double.MinValue, truth + slack));
            Assert.All(surveyed.Where(cut => cut.Subproblem == id), cut =>
                Assert.InRange(cut.Form.ValueAt(point), double.MinValue, truth - floor + slack)
            );
            Assert.InRange(floor, double.MinValue, truth + slack);
            Assert.All([new Window(id, 1, 1), new Window(id, 2, 2), new Window(id, 1, 3)], window =>
                Assert.InRange(LeastExcess(parts, window, point, solver), -slack, truth - floor + slack)
            );
        }
    }

    [Fact]
    public async Task With_far_more_sun_than_the_grid_can_use_the_first_bound_is_close()
    {
        var planning = LoadCase("corridor");
        planning = planning with
        {
            Station = planning.Station with { Solar = planning.Station.Solar with { MaxKw = 100_000 } },
            Prices = planning.Prices with { CurtailmentPerKwh = 0 },
        };

        var result = await FcsPlanner.For(planning).Solve();

        Assert.InRange(
            result.Convergence.First(now => now.LowerBound is not null).LowerBound!.Value,
            0.8 * result.TotalCost,
            result.TotalCost
        );
    }

    private static double[] RandomPoint(Decomposition parts, ISolver solver, Random random, bool isWhole)
    {
        var model = parts.Problem.FirstStage.Model.Copy();
        var corners = Enumerable
            .Range(0, isWhole ? 1 : 3)
            .Select(_ =>
            {
                model.Minimize(model.Variables.Sum(column => (random.NextDouble() - 0.6) * column));
                return solver.Solve(model, null, Token).Values;
            })
            .ToList();
        double[] point =
        [
            .. parts.Columns.Select(column =>
                column.Index < model.Variables.Count
                    ? Math.Clamp(corners.Average(corner => corner[column.Index]), column.Lower, column.Upper)
                    : 0
            ),
        ];
        parts.Problem.FirstStage.Stops.Fill(point);
        return point;
    }

    private static double LeastExcess(Decomposition parts, Window window, double[] point, ISolver solver)
    {
        var model = new Model();
        Array.ForEach(point, value => model.AddVariable("fixed", value, value));
        model.Minimize(
            new WindowModel(parts, window, model, bound =>
                model.Add("bound", bound.Form, bound.Lower, bound.Upper)
            ).Excess
        );
        return solver.Solve(model, null, Token).Objective;
    }
}
