using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

public sealed class WarmSessionsProperties
{
    private const int Visits = 60;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void A_day_costs_the_same_whichever_days_came_before_it(int lengths)
    {
        var (problem, point) = WithDaysOf(lengths);
        using var warm = new SubproblemSolver(problem, new HighsSolver());

        foreach (var id in RandomVisits(problem))
        {
            using var fresh = new SubproblemSolver(problem, new HighsSolver());
            AssertClose(fresh.Solve(id, point, Token).Cost, warm.Solve(id, point, Token).Cost, 1e-7);
        }
    }

    [Fact]
    public void Days_of_one_length_share_a_session()
    {
        var (problem, point) = WithDaysOf(lengths: 3);
        var solver = new CountingSolver();
        using var warm = new SubproblemSolver(problem, solver);

        RandomVisits(problem).ForEach(id => warm.Solve(id, point, Token));

        Assert.Equal(3, solver.Sessions);
    }

    [Fact]
    public void A_day_that_comes_again_starts_from_its_own_basis()
    {
        var (problem, point) = WithDaysOf(lengths: 1);
        using var warm = new SubproblemSolver(problem, new HighsSolver());
        var first = new SubproblemId(Period: 0, Scenario: 0, Day: 0);
        warm.Solve(first, point, Token);

        var other = warm.Solve(new SubproblemId(Period: 2, Scenario: 1, Day: 1), point, Token);
        var again = warm.Solve(first, point, Token);

        Assert.NotEqual(0, other.Solution.Iterations);
        Assert.Equal(0, again.Solution.Iterations);
    }

    private static List<SubproblemId> RandomVisits(PlanningProblem problem) =>
        [.. new Random(Seed: 1).GetItems([.. problem.Recourse.Subproblems], Visits)];

    /// <summary>The small case with its days in so many lengths, and a point with half of everything.</summary>
    private static (PlanningProblem Problem, double[] Point) WithDaysOf(int lengths)
    {
        var planning = LoadCase("sioux-falls-small");
        var days = Enumerable
            .Range(1, lengths)
            .SelectMany(parts => planning.Days.Select(day => Finer(day, parts, share: 1.0 / lengths)));
        var problem = FcsPlanner.For(planning with { Days = [.. days] }).Compose(Token);
        var model = problem.FirstStage.CreateModel(takesCuts: true);
        double[] point = [.. model.Variables.Select(column => column.Upper == 1 ? 1 : column.Upper / 2)];
        problem.FirstStage.FillFewestStops(point);
        return (problem, point);
    }

    private static Day Finer(Day day, int parts, double share) =>
        new()
        {
            DaysPerYear = share * day.DaysPerYear,
            HoursPerStep = day.HoursPerStep / parts,
            Profiles = day.Profiles.ToDictionary(
                profile => profile.Key,
                IReadOnlyList<double> (profile) =>
                    [.. profile.Value.SelectMany(value => Enumerable.Repeat(value, parts))]
            ),
        };

    private sealed class CountingSolver : ISolver
    {
        public int Sessions { get; private set; }

        public ISolverSession Open(Model model)
        {
            Sessions++;
            return new HighsSolver().Open(model);
        }
    }
}
