using BenchmarkDotNet.Attributes;
using FcsPlanning.Network;
using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Benchmarks;

/// <summary>The inner steps, on Sioux Falls.</summary>
[MemoryDiagnoser]
public class Micro : IDisposable
{
    private readonly PlannerBuilder builder = FcsPlanner.For(Cases.Load("sioux-falls"));
    private PlanningProblem problem = null!;
    private SubproblemSolver worker = null!;
    private Plan plan = null!;
    private double[] point = [];
    private int solves;

    [GlobalSetup]
    public void Prepare()
    {
        var planner = builder.WithGap(0.5).Build();
        problem = planner.Problem;
        plan = planner.SolveAsync().GetAwaiter().GetResult().Plan;
        point = PlanPoint.Of(problem, plan, new HighsSolver());
        worker = new SubproblemSolver(problem, new HighsSolver());
    }

    [GlobalCleanup]
    public void Dispose()
    {
        worker.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark]
    public object ComposeProblem() => builder.Build();

    [Benchmark]
    public object BuildOneDay() => new DayProgram(problem, 0, 0, problem.Recourse.Whole);

    [Benchmark]
    public int RouteAndCoverAllTrips()
    {
        var planning = builder.Case;
        var roads = new RoadNetwork(builder.Case.Roads);
        var sites = planning.Sites.Select(site => site.Node).ToHashSet();
        return planning.Trips.Sum(trip =>
            CoverSets
                .Of(
                    roads.FindRoundTrip(trip.Origin, trip.Destination)!,
                    sites,
                    planning.Vehicle.UsableRangeKm,
                    startsFull: true
                )
                .Count
        );
    }

    [Benchmark]
    public object ResolveNextScenario() =>
        worker.Solve(
            new SubproblemId(2, problem.Recourse.HeaviestFirst(2)[solves++ % problem.Scenarios], 0),
            point,
            CancellationToken.None
        );

    [Benchmark]
    public Task<PlanningResult> PriceOnePlanFromNothing() => builder.EvaluateAsync(plan);
}
