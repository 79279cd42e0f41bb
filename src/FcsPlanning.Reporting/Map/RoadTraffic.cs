namespace FcsPlanning.Reporting;

/// <summary>Lays the trips that need a charge along their main routes.</summary>
internal static class RoadTraffic
{
    public static List<MapRoad> Of(PlanningProblem problem, Plan plan, RoadLayout layout)
    {
        var planning = problem.Case;
        var network = planning.BuildRoadNetwork();
        var point = problem.FirstStage.AmountsOf(plan);
        var roads = planning.Roads.OrderBy(road => road.Km).DistinctBy(road => PairOf(road.From, road.To)).ToList();
        var numbers = roads.Index().ToDictionary(road => PairOf(road.Item.From, road.Item.To), road => road.Index);
        var vehicles = new double[roads.Count];
        double[][] unserved = [.. roads.Select(_ => new double[problem.Periods])];
        foreach (var (trip, coverSets, _) in problem.Traffic.Trips)
        {
            int[] undrivableIn =
            [
                .. Enumerable
                    .Range(0, problem.Periods)
                    .Where(p => !coverSets.All(set => set.Any(pool => IsOpen(pool, p)))),
            ];
            var nodes = trip.JourneyOn(network, planning.VehicleOf(trip.Vehicle))!.Nodes;
            foreach (var road in nodes.Zip(nodes.Skip(1), (from, to) => numbers[PairOf(from, to)]))
            {
                vehicles[road] += trip.VehiclesPerDay;
                Array.ForEach(undrivableIn, p => unserved[road][p] += trip.VehiclesPerDay);
            }
        }

        return
        [
            .. roads.Select(
                (road, k) =>
                    new MapRoad(
                        Courses.Of(layout.CourseOf(road)),
                        Tenths(vehicles[k]),
                        Array.ConvertAll(unserved[k], Tenths)
                    )
            ),
        ];

        bool IsOpen(int pool, int period) => problem.FirstStage.Pools[pool].Open.AmountAt(point, period) == 1;
    }

    private static double Tenths(double vehicles) => Math.Round(vehicles, 1);

    private static (string, string) PairOf(string one, string other) =>
        string.CompareOrdinal(one, other) < 0 ? (one, other) : (other, one);
}
