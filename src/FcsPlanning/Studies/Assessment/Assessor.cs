using FcsPlanning.Grid;
using MathNet.Numerics.Distributions;

namespace FcsPlanning;

/// <summary>Operates one plan three times: under the variant's adoption rates, under the empirical ones, and with the grid's limits lifted.</summary>
internal sealed class Assessor(
    PlannerBuilder builder,
    Plan plan,
    IProgress<StudyProgress>? progress,
    CancellationToken cancellationToken
)
{
    // Random distributions mix so many corners of a set. Few heavy weights spread the draws over the set, not only its middle.
    private const int CornersPerPeriod = 24;
    private const double Concentration = 0.2;

    private readonly int operations = builder.Case.Grid.Buses.Count == 0 ? 2 : 3;
    private int daysDone;

    private ISolver Solver => builder.Settings.Solver;

    public Assessment Assess(Sampling sampling)
    {
        var (problem, point) = Prepare(builder.Formulation);
        if (problem.Feeder.Buses.Count == 0)
        {
            var nothing = new GridProfile([], []);
            return new Assessment(
                Test(problem, point, sampling, watch: null),
                nothing,
                nothing,
                new AcCheck(nothing, [], [])
            );
        }

        var planned = new GridWatch(problem, point);
        var ac = new AcWatch(problem, point);
        var tests = Test(problem, point, sampling, (id, step, dispatch) =>
        {
            planned.See(id, LinearState(dispatch));
            ac.See(id, step, dispatch.NetDemandKw, dispatch.NetDemandKvar);
        });

        var stressed = new GridWatch(problem, point);
        var (unlimited, _) = Prepare(builder.Formulation with { GridLimits = false });
        Operate("Lifting the grid's limits", unlimited, point, (id, _, dispatch) =>
            stressed.See(id, LinearState(dispatch))
        );
        return new Assessment(tests, planned.ToProfile(), stressed.ToProfile(), ac.ToCheck());

        AcSolution LinearState(StepDispatch dispatch) =>
            LinearDistFlow.StateOf(problem.Feeder, dispatch.NetDemandKw, dispatch.NetDemandKvar);
    }

    public OutOfSample Test(Sampling sampling)
    {
        var (problem, point) = Prepare(builder.Formulation);
        return Test(problem, point, sampling, watch: null);
    }

    private static IReadOnlyList<double> Found(WorstCase? worst) =>
        worst?.Probabilities
        ?? throw new NoPlanException(
            "The plan is not allowed, since its ambiguity set is all but empty. Widen adoption.meanTolerance or adoption.secondMomentRange."
        );

    /// <summary>A mixture of points of a convex set lies in it.</summary>
    private static IReadOnlyList<double> Mixture(List<IReadOnlyList<double>> corners, Random random)
    {
        var weights = Dirichlet.Sample(random, [.. corners.Select(_ => Concentration)]);
        return
        [
            .. corners[0]
                .Select((_, scenario) => corners.Zip(weights, (corner, weight) => weight * corner[scenario]).Sum()),
        ];
    }

    private OutOfSample Test(PlanningProblem problem, double[] point, Sampling sampling, StepWatch? watch)
    {
        var random = sampling.Start();
        var operated = Operate("Operating the plan", problem, point, watch);
        var (empirical, empiricalPoint) = Prepare(builder.Formulation.WithUncertaintyOf(Formulation.Sdd));
        var observed = Operate("Operating it under the empirical distribution", empirical, empiricalPoint, watch: null);
        var underEmpirical = observed.Under("ED", [Worst(empirical, observed)]);
        if (problem.ExplainEmptySet(point, Solver) is { } reason)
        {
            return new OutOfSample([underEmpirical], $"The plan's ambiguity set is empty: {reason}");
        }

        var corners = problem.AmbiguitySets.Select(set => Corners(set, point, random)).ToArray();
        var draws = Enumerable
            .Range(0, sampling.Draws)
            .Select(_ => Array.ConvertAll(corners, period => Mixture(period, random)));
        return new OutOfSample([
            operated.Under("WCD", [Worst(problem, operated)]),
            operated.Under("RGD", [.. draws]),
            underEmpirical,
        ]);
    }

    private IReadOnlyList<double>[] Worst(PlanningProblem problem, OperatedPlan operated) =>
        [
            .. problem.AmbiguitySets.Select(
                (set, period) => Found(set.FindWorstCase(Solver, operated.ScenarioCosts(period), operated.Point))
            ),
        ];

    private List<IReadOnlyList<double>> Corners(DistributionSet set, double[] point, Random random)
    {
        using var search = new WorstCaseSearch(Solver, set);
        var limits = set.LimitsAt(point);
        return [.. Enumerable.Range(0, CornersPerPeriod).Select(_ => Found(search.Find(RandomDirection(), limits)))];

        double[] RandomDirection() => [.. Normal.Samples(random, 0, 1).Take(set.Scenarios)];
    }

    private (PlanningProblem Problem, double[] Point) Prepare(Formulation formulation)
    {
        var problem = PlanningProblem.Compose(builder.Case, formulation, solver: null, cancellationToken);
        return (problem, problem.FirstStage.PointOf(plan, Solver));
    }

    private OperatedPlan Operate(string step, PlanningProblem problem, double[] point, StepWatch? watch)
    {
        var allDays = operations * problem.Periods * problem.Days.Length;
        return new OperatedPlan(problem, point, builder.Settings, watch, DayDone, cancellationToken);

        void DayDone() => progress?.Report(new StudyProgress(step, Interlocked.Increment(ref daysDone), allDays));
    }
}
