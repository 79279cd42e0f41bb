namespace FcsPlanning.Modeling;

/// <summary>What the feeders' own loads cost with no EV on the road. It is in every plan's total, and is often most of it.</summary>
internal static class OtherCustomers
{
    /// <summary>The present value of their energy, at the case's prices. Generation offsets load on its own feeder, and is never sold.</summary>
    public static double Bill(PlanningProblem problem)
    {
        var planning = problem.Case;
        var feeders = BusesBySource(problem.Feeder);
        var yearly = problem.Days.Sum(day =>
            day.DaysPerYear * day.HoursPerStep * Enumerable.Range(0, day.Steps).Sum(step => HourlyBill(day, step))
        );
        return yearly
            * Enumerable
                .Range(1, problem.Periods)
                .Sum(period => planning.Horizon.Weight(period) * planning.Horizon.LoadGrowth[period]);

        double HourlyBill(Day day, int step)
        {
            var boughtKw = feeders.Sum(buses =>
                Math.Max(0, buses.Sum(bus => bus.LoadKw * day.ValueOf(bus.Profile, step)))
            );
            return planning.Prices.EnergyPerKwh * day.ValueOf(Day.PriceProfile, step) * boughtKw;
        }
    }

    private static ILookup<int, Bus> BusesBySource(Feeder feeder)
    {
        int[] sourceOf = [.. Enumerable.Range(0, feeder.Buses.Count)];
        foreach (var branch in feeder.Branches)
        {
            sourceOf[branch.To] = sourceOf[branch.From];
        }

        return feeder.Buses.Index().ToLookup(bus => sourceOf[bus.Index], bus => bus.Item);
    }
}
