namespace FcsPlanning.Benders;

/// <summary>The flows of a problem as the site-by-site search reads them. Periods count from 0. Immutable.</summary>
internal sealed class FlowTable
{
    private readonly PlanningProblem problem;

    public FlowTable(PlanningProblem problem)
    {
        this.problem = problem;
        var traffic = problem.Traffic;
        var total = traffic.Trips.Sum(routed => routed.Trip.VehiclesPerDay);
        var streams = TrafficStream.In(problem);
        Runs = [.. traffic.Runs.Select(runs => runs!)];
        Stream = [.. traffic.Flows.Select(flow => Array.IndexOf(streams, TrafficStream.Of(problem, flow)))];
        Share =
        [
            .. traffic.Flows.Select(flow =>
                total > 0 ? flow.Trips.Sum(q => traffic.Trips[q].Trip.VehiclesPerDay) / total : 0
            ),
        ];
        FewestStops = Array.ConvertAll(Runs, runs =>
        {
            runs.Cheapest([.. runs.Sites.Select(_ => 1.0)], new int[runs.Sites.Length], out var count);
            return count;
        });
    }

    public int Count => Runs.Length;

    /// <summary>Each flow's choice of stops. Its sites are pools.</summary>
    public StopChoice[] Runs { get; }

    /// <summary>The place of each flow in <see cref="Year.Streams"/>.</summary>
    public int[] Stream { get; }

    /// <summary>What each flow adds to the coverage.</summary>
    public double[] Share { get; }

    /// <summary>With every site open; 0 for a flow that even then cannot be driven.</summary>
    public int[] FewestStops { get; }

    /// <summary>By flow, the EVs a day under a schedule.</summary>
    public double[] Vehicles(int period, int scenario, double[] schedule) =>
        problem.Recourse.Demand(period, scenario).Select(demand => demand.Vehicles.ValueAt(schedule)).ToArray();
}
