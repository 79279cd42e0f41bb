using FcsPlanning.Solvers.Highs;
using FcsPlanning.Solvers.OrTools;

namespace FcsPlanning.Tests;

public sealed class HighsConformance() : SolverConformance(new HighsSolver());

public sealed class ScipConformance() : SolverConformance(OrToolsSolver.Scip);

public sealed class GurobiConformance() : SolverConformance(OrToolsSolver.Gurobi);

/// <summary>What every solver must do. It runs alone, since it watches the process's memory.</summary>
[Collection(nameof(Alone))]
public abstract class SolverConformance
{
    private readonly ISolver solver;

    protected SolverConformance(ISolver solver)
    {
        this.solver = solver;
        Assert.SkipWhen(
            solver == OrToolsSolver.Gurobi
                && Record.Exception(() => solver.Open(new Model()).Dispose()) is SolverException,
            "Gurobi or its licence was not found."
        );
    }

    [Fact]
    public void An_LP_gives_its_optimum_and_duals_that_are_slopes_of_it()
    {
        var model = new Model();
        var (x, y, idle, capped) = (
            model.AddVariable("x"),
            model.AddVariable("y"),
            model.AddVariable("idle"),
            model.AddVariable("capped", 0, 2)
        );
        var (demand, limit, slack) = (
            model.Add("demand", x + y >= 10),
            model.Add("limit", x <= 4),
            model.Add("slack", (x - y).Between(-50, 50))
        );
        model.Minimize(2 * x + 3 * y + 5 * idle - capped + 7);

        var solution = solver.Solve(model, cancellationToken: Token);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal([31, 31, 4, 6], [solution.Objective, solution.Bound, solution[x], solution[y]], Near);
        Assert.Equal([3, -1, 0], [solution.Dual(demand), solution.Dual(limit), solution.Dual(slack)], Near);
        Assert.Equal(
            [0, 5, -1],
            [solution.ReducedCost(x), solution.ReducedCost(idle), solution.ReducedCost(capped)],
            Near
        );
    }

    [Fact]
    public void A_MIP_agrees_with_enumeration()
    {
        var (model, random) = (new Model(), new Random(3));
        var items = Enumerable
            .Range(0, 12)
            .Select(_ => (Taken: model.AddBinary("taken"), Weight: random.Next(5, 40), Worth: random.Next(5, 40)))
            .ToList();
        model.Add("room", items.Sum(item => item.Weight * item.Taken) <= 100);
        model.Minimize(items.Sum(item => -item.Worth * item.Taken));
        var packs = Enumerable.Range(0, 1 << 12).Select(mask => items.Where((_, k) => (mask >> k & 1) == 1).ToList());

        var solution = solver.Solve(model, cancellationToken: Token);

        Assert.Equal(
            -packs.Where(pack => pack.Sum(item => item.Weight) <= 100).Max(pack => pack.Sum(item => item.Worth)),
            solution.Objective,
            1e-6
        );
        Assert.Equal(solution.Objective, solution.Bound, 1e-3);
        Assert.Throws<InvalidOperationException>(() => solution.Dual(model.Rows[0]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Infeasible_and_unbounded_are_told_apart(bool isInteger)
    {
        var model = new Model();
        var (x, y, free) = (model.AddVariable("x"), model.AddVariable("y"), model.AddVariable("free"));
        x.IsInteger = isInteger;
        model.Add("most", x + y <= 1);
        model.Minimize(-free);
        using var session = solver.Open(model);
        Assert.Equal(SolveStatus.Unbounded, session.Solve(null, Token).Status);

        model.Add("least", x + y >= 2);
        var solution = session.Solve(null, Token);
        Assert.Equal((SolveStatus.Infeasible, false), (solution.Status, solution.HasValues));
    }

    [Fact]
    public void A_limit_gives_the_incumbent_if_there_is_one()
    {
        var (model, start) = MarketSplit(withSlack: true);

        var solution = solver.Solve(model, new SolveOptions { NodeLimit = 1, Start = start }, Token);

        Assert.Equal((SolveStatus.Limit, true), (solution.Status, solution.HasValues));
        Assert.InRange(
            solution.Objective,
            solution.Bound,
            start.Where(pair => !pair.Key.IsInteger).Sum(pair => pair.Value)
        );
    }

    [Fact]
    public void A_limit_without_an_incumbent_gives_no_values()
    {
        var solution = solver.Solve(
            MarketSplit(withSlack: false).Model,
            new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(100) },
            Token
        );

        Assert.Equal((SolveStatus.Limit, false), (solution.Status, solution.HasValues));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void Cancellation_ends_a_solve_that_would_take_days(int afterMilliseconds)
    {
        using var stop = new CancellationTokenSource(afterMilliseconds);

        Assert.Equal(SolveStatus.Cancelled, solver.Solve(MarketSplit(withSlack: false).Model, null, stop.Token).Status);
    }

    [Fact]
    public void A_session_follows_every_change_of_its_model()
    {
        var (model, random) = (new Model(), new Random(7));
        List<Variable> columns = [model.AddVariable("x", 0, 9), model.AddVariable("x", 0, 9)];
        using var session = solver.Open(model);
        for (var change = 0; change < 120; change++)
        {
            var column = columns[random.Next(columns.Count)];
            Action[] changes =
            [
                () => columns.Add(model.AddVariable("x", 0, 9)),
                () => model.Add("row", columns.Sum(x => random.Next(4) * x) >= random.Next(20)),
                () => model.Remove(model.Rows.Where(_ => random.Next(4) == 0)),
                () => model.Rows.LastOrDefault(_ => true)?.SetBounds(random.Next(10), random.Next(10, 60)),
                () => column.SetBounds(random.Next(3), random.Next(3, 9)),
                () => model.Minimize(columns.Sum(x => random.Next(-2, 6) * x) + change),
                () => columns.ForEach(x => x.IsInteger = x.Equals(column) && change % 3 == 0),
            ];
            changes[random.Next(changes.Length)]();

            var (warm, fresh) = (session.Solve(null, Token), new HighsSolver().Solve(model, null, Token));
            Assert.Equal(fresh.Status, warm.Status);
            Assert.Equal(fresh.Objective, warm.Objective, 1e-4);
        }
    }

    [Fact]
    public void NaN_never_reaches_the_solver()
    {
        var model = new Model();
        var x = model.AddBinary("x");

        Assert.Throws<ArgumentException>(() => model.Add("row", double.NaN * x <= 1));
        Assert.Throws<ArgumentException>(() => model.Minimize(x + double.NaN));
        Assert.Throws<ArgumentException>(() => x.SetBounds(0, double.NaN));
        Assert.Throws<SolverException>(() =>
            solver.Solve(
                model,
                new SolveOptions { Start = new Dictionary<Variable, double> { [x] = double.NaN } },
                Token
            )
        );
    }

    [Fact]
    public async Task Many_instances_run_on_many_threads()
    {
        var answers = await Task.WhenAll(
            Enumerable
                .Range(1, 8)
                .Select(thread =>
                    SolverThread.RunAlone(() =>
                        Enumerable
                            .Range(0, 10)
                            .Select(k => solver.Solve(Chain(20, thread, isInteger: k % 2 == 0), null, Token).Objective)
                            .ToList()
                    )
                )
        );

        Assert.All(answers.Index(), thread =>
            Assert.All(thread.Item, objective => Assert.Equal(10 * (thread.Index + 1), objective, 1e-6))
        );
    }

    [Fact]
    public void Closed_sessions_leave_no_native_memory_behind()
    {
        // Each instance holds over a megabyte, so a leak would be several times the allowance.
        var model = Chain(3000, 1, isInteger: false, links: 50);
        var before = NativeBytesAfter(10);

        Assert.InRange(NativeBytesAfter(150) - before, long.MinValue, 40L << 20);

        long NativeBytesAfter(int solves)
        {
            Assert.All(Enumerable.Range(0, solves), _ =>
                Assert.Equal(SolveStatus.Optimal, solver.Solve(model, null, Token).Status)
            );
            GC.Collect();
            GC.WaitForPendingFinalizers();
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            return Environment.WorkingSet;
        }
    }

    [Fact]
    public async Task It_plans_cases_under_both_engines()
    {
        var (row, tiny) = (Expected.Of("narrow-set"), FcsPlanner.For(RandomCase.Of(10)));

        (await row.Builder.UseSolver(solver).Solve("benders")).AssertOptimum(row.TotalCost);
        (await tiny.UseSolver(solver).Solve("extensive")).AssertOptimum((await tiny.WithGap(0).Solve()).TotalCost);
    }

    private static bool Near(double one, double other) => Math.Abs(one - other) < 1e-7;

    /// <summary>Each two neighbours must add up to the need, so an even chain costs half its length times that.</summary>
    private static Model Chain(int length, int need, bool isInteger, int links = int.MaxValue)
    {
        var model = new Model();
        var x = Enumerable.Range(0, length).Select(_ => model.AddInteger("x", 0, 100)).ToList();
        x.ForEach(column => column.IsInteger = isInteger);
        model.Add("pair", Enumerable.Range(1, length - 1), k => x[k - 1] + x[k] >= (k <= links ? need : 0));
        model.Minimize(x.Sum());
        return model;
    }

    /// <summary>Cornuéjols and Dawande's problem, which branch and bound cannot finish.</summary>
    private static (Model Model, Dictionary<Variable, double> Start) MarketSplit(bool withSlack)
    {
        var (model, random) = (new Model(), new Random(1));
        var x = Enumerable.Range(0, 60).Select(_ => model.AddBinary("x")).ToList();
        var start = x.ToDictionary(column => column, _ => 0.0);
        for (var row = 0; row < 7; row++)
        {
            var (weights, missing) = (
                x.ConvertAll(_ => random.Next(100)),
                model.AddVariable("missing", 0, withSlack ? 1e6 : 0)
            );
            model.Add(
                "half",
                x.Zip(weights, (column, weight) => weight * column).Sum() + missing
                    == (start[missing] = weights.Sum() / 2)
            );
        }

        model.Minimize(start.Keys.Where(column => !column.IsInteger).Sum());
        return (model, start);
    }
}

[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
