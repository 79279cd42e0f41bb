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
    private const int CornersPerPeriod = 24;

    private int operations = 3;
    private int daysDone;

    private ISolver Solver => builder.Settings.Solver;

    public Assessment Assess(Sampling sampling)
    {
        var (problem, point) = Prepare(builder.Formulation);
        var planned = new GridWatch(problem, point);
        var stressed = new GridWatch(problem, point);
        var ac = new AcWatch(problem, point);
        if (problem.Feeder.Buses.Count == 0)
        {
            operations = 2;
            var nothing = new GridProfile([], []);
            return new Assessment(
                Test(problem, point, sampling, watch: null),
                nothing,
                nothing,
                new AcCheck(nothing, [], [])
            );
        }

        var tests = Test(problem, point, sampling, (id, t, step, values) =>
        {
            planned.See(id, LinearState(step, values));
            ac.See(id, t, ValuesOf(step.BusKw, values), ValuesOf(step.BusKvar, values));
        });
        var (unlimited, _) = Prepare(builder.Formulation with { GridLimits = false });
        Operate("Lifting the grid's limits", unlimited, point, (id, _, step, values) =>
            stressed.See(id, LinearState(step, values))
        );
        return new Assessment(tests, planned.ToProfile(), stressed.ToProfile(), ac.ToCheck());
    }

    public OutOfSample Test(Sampling sampling)
    {
        var (problem, point) = Prepare(builder.Formulation);
        return Test(problem, point, sampling, watch: null);
    }

    private static double[] ValuesOf(LinearForm[] forms, double[] values) =>
        Array.ConvertAll(forms, form => form.ValueAt(values));

    private static AcSolution LinearState(StepReader step, double[] values) =>
        new(
            Array.ConvertAll(step.SquaredVoltages, squared => Math.Sqrt(Math.Max(0, squared.ValueAt(values)))),
            ValuesOf(step.FlowsKw, values),
            ValuesOf(step.FlowsKvar, values),
            LossKw: 0
        );

    private OutOfSample Test(
        PlanningProblem problem,
        double[] point,
        Sampling sampling,
        Action<BlockId, int, StepReader, double[]>? watch
    )
    {
        var random = sampling.Start();
        var operated = Operate("Operating the plan", problem, point, watch);
        var (empirical, empiricalPoint) = Prepare(builder.Formulation.WithUncertaintyOf(Formulation.Sdd));
        var observed = Operate("Operating it under the empirical distribution", empirical, empiricalPoint, watch: null);
        var ed = observed.Under("ED", [Worst(empirical, observed)]);
        if (AmbiguityCheck.ExplainIfEmpty(problem.Sets, point, Solver) is { } reason)
        {
            return new OutOfSample([ed], $"The plan's ambiguity set is empty: {reason}");
        }

        // A mixture of points of a convex set lies in it. Few heavy weights spread the draws over the set, not only its middle.
        var corners = Array.ConvertAll(problem.Sets, set => Corners(set, point, random));
        var draws = Enumerable
            .Range(0, sampling.Draws)
            .Select(_ => Array.ConvertAll(corners, IReadOnlyList<double> (period) =>
                {
                    var weights = Dirichlet.Sample(random, [.. period.Select(_ => 0.2)]);
                    return
                    [
                        .. Enumerable
                            .Range(0, problem.Scenarios)
                            .Select(s => period.Zip(weights, (corner, weight) => weight * corner[s]).Sum()),
                    ];
                }));
        return new OutOfSample([
            operated.Under("WCD", [Worst(problem, operated)]),
            operated.Under("RGD", [.. draws]),
            ed,
        ]);
    }

    private IReadOnlyList<double>[] Worst(PlanningProblem problem, OperatedPlan operated) =>
        [
            .. problem.Sets.Select(
                (set, p) => Found(set.FindWorstCase(Solver, operated.ScenarioCosts(p), operated.Point))
            ),
        ];

    private List<IReadOnlyList<double>> Corners(DistributionSet set, double[] point, Random random)
    {
        using var search = new WorstCaseSearch(Solver, set);
        return
        [
            .. Enumerable
                .Range(0, CornersPerPeriod)
                .Select(_ =>
                    Found(search.Find([.. Normal.Samples(random, 0, 1).Take(set.Scenarios)], set.LimitsAt(point)))
                ),
        ];
    }

    private static IReadOnlyList<double> Found(WorstCase? worst) =>
        worst?.Probabilities
        ?? throw new NoPlanException(
            $"The plan is not allowed, since its ambiguity set is all but empty. {AmbiguityCheck.Repair}"
        );

    private (PlanningProblem Problem, double[] Point) Prepare(Formulation formulation)
    {
        var problem = PlanningProblem.Compose(builder.Case, formulation, solver: null, cancellationToken);
        return (problem, PlanPoint.Of(problem, plan, Solver));
    }

    private OperatedPlan Operate(
        string step,
        PlanningProblem problem,
        double[] point,
        Action<BlockId, int, StepReader, double[]>? watch
    ) =>
        new(
            problem,
            point,
            builder.Settings,
            watch,
            () =>
                progress?.Report(
                    new StudyProgress(
                        step,
                        Interlocked.Increment(ref daysDone),
                        operations * problem.Periods * problem.Days.Length
                    )
                ),
            cancellationToken
        );
}
