using FcsPlanning.Solvers.Highs;
using FcsPlanning.Solvers.OrTools;

namespace FcsPlanning.Tests;

public sealed class ModelTests
{
    [Fact]
    public void A_sum_built_term_by_term_may_be_of_any_depth()
    {
        var model = new Model();
        var (x, y, total) = (model.AddVariable("x"), model.AddVariable("y"), LinearExpression.Zero);
        for (var k = 0; k < 300_000; k++)
        {
            total += (k % 2 == 0 ? 2 * x : y / 4) - 1;
        }

        var form = total.ToForm();

        Assert.Equal([(0, 300_000), (1, 37_500)], form.Terms);
        Assert.Equal(-300_000, form.Constant);
    }

    [Fact]
    public void Rows_are_named_by_scope_and_hold_their_constants_as_bounds()
    {
        var scope = new Model().Within("t1");
        var x = scope.AddVariable("x");

        var row = scope.Add("most", ["a"], _ => 3 * x + 2 <= x + 10)[0];

        Assert.Equal(("t1.most[a]", "t1.x", 8.0, 2.0), (row.Name, x.Name, row.Upper, row.Terms.Coefficients[0]));
    }

    [Fact]
    public void A_variable_of_another_model_is_refused() =>
        Assert.Contains(
            "another model",
            Assert.Throws<ArgumentException>(() => new Model().Add("row", new Model().AddVariable("x") <= 1)).Message
        );

    [Fact]
    public void A_missing_library_says_what_to_install() =>
        Assert.Contains(
            "put HiGHS 1.12 in",
            Assert.Throws<SolverException>(() => HighsLibrary.Load("libabsent.so")).Message
        );

    [Fact]
    public void A_missing_Gurobi_says_what_was_looked_for_and_where()
    {
        var error = Record.Exception(() => OrToolsSolver.Gurobi.Open(new Model()).Dispose());

        Assert.SkipWhen(error is null, "Gurobi is installed.");
        Assert.Contains("GRB_LICENSE_FILE", Assert.IsType<SolverException>(error).Message);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(-1000)]
    public void HiGHS_stops_at_a_cutoff_only_if_the_optimum_with_its_constant_is_above_it(double constant)
    {
        var (model, random) = (new Model(), new Random(2));
        var x = Enumerable.Range(0, 60).Select(_ => model.AddVariable("x")).ToList();
        var rows = model.Add("row", x, _ => x.Sum(column => random.NextDouble() * column) >= 0);
        model.Minimize(x.Sum(column => (1 + random.NextDouble() / 10) * column) + constant);
        using ISolverSession low = new HighsSolver().Open(model),
            high = new HighsSolver().Open(model);
        Array.ForEach([low, high], session => session.Solve(null, Token));
        rows.ToList().ForEach(row => row.SetBounds(100, double.PositiveInfinity));
        var optimum = new HighsSolver().Solve(model, null, Token).Objective;

        var (stopped, solved) = (
            low.Solve(new SolveOptions { Cutoff = optimum - 50 }, Token),
            high.Solve(new SolveOptions { Cutoff = optimum + 1e-3 }, Token)
        );

        Assert.Equal((SolveStatus.Limit, optimum - 50), (stopped.Status, stopped.Bound));
        Assert.Equal(optimum, solved.Objective, 1e-6);
    }
}
