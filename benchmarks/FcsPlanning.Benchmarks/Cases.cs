namespace FcsPlanning.Benchmarks;

/// <summary>The repository's cases, and seeded variations of them.</summary>
internal static class Cases
{
    public static string PathOf(string name) =>
        File.Exists(name) ? name : Path.Combine(AppContext.BaseDirectory, "cases", name + ".json");

    public static PlanningCase Load(string name) => CaseFile.Load(PathOf(name));

    public static PlanningCase WithTraffic(this PlanningCase planning, Func<double> factor) =>
        planning with
        {
            Trips = [.. planning.Trips.Select(trip => trip with { VehiclesPerDay = factor() * trip.VehiclesPerDay })],
        };

    public static PlanningCase WithIncentive(this PlanningCase planning, double factor) =>
        planning with
        {
            Adoption = planning.Adoption with
            {
                Districts = planning.Adoption.Districts.ToDictionary(
                    one => one.Key,
                    one => one.Value with { Incentive = factor * one.Value.Incentive }
                ),
            },
        };

    public static PlanningCase WithHeadroom(this PlanningCase planning, double factor) =>
        planning with
        {
            Grid = planning.Grid with
            {
                Lines =
                [
                    .. planning.Grid.Lines.Select(line =>
                        line with
                        {
                            MaxKw = factor * line.MaxKw,
                            MaxKvar = factor * line.MaxKvar,
                        }
                    ),
                ],
            },
        };

    public static PlanningCase WithScenarios(this PlanningCase planning, int count, int seed) =>
        planning with
        {
            Adoption = planning.Adoption with { Scenarios = null, ScenarioCount = count, Seed = seed },
        };

    /// <summary>Each trip's traffic moves by up to 30%, and the scenarios are drawn anew.</summary>
    public static PlanningCase Reseeded(this PlanningCase planning, int seed)
    {
        var random = new Random(seed);
        return planning.WithTraffic(() => 0.7 + 0.6 * random.NextDouble()).WithScenarios(20, seed);
    }

    /// <summary>So many days, each one of the case's with up to 5% less of each profile.</summary>
    public static PlanningCase WithDays(this PlanningCase planning, int count)
    {
        var random = new Random(1);
        var days = planning.Days;
        return planning with
        {
            Days =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(k => (Number: k, Day: days[k % days.Count]))
                    .Select(copy =>
                        copy.Day with
                        {
                            Name = Invariant($"{copy.Day.Name} {copy.Number:000}"),
                            DaysPerYear =
                                copy.Day.DaysPerYear
                                / Enumerable.Range(0, count).Count(k => k % days.Count == copy.Number % days.Count),
                            Profiles = copy.Day.Profiles.ToDictionary(
                                profile => profile.Key,
                                IReadOnlyList<double> (profile) =>
                                    1 - 0.05 * random.NextDouble() is var factor
                                        ? [.. profile.Value.Select(value => factor * value)]
                                        : []
                            ),
                        }
                    ),
            ],
        };
    }
}
