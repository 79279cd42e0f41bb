namespace FcsPlanning.Benchmarks;

/// <summary>The repository's cases, and seeded variations of them.</summary>
internal static class Cases
{
    public static string PathOf(string name) =>
        File.Exists(name) ? name : Path.Combine(AppContext.BaseDirectory, "cases", name + ".json");

    /// <summary>
    /// One of the repository's cases, or a file. A name that ends in <c>:N</c> keeps its N busiest trips, and one that ends in
    /// <c>+detours</c>, <c>+rule</c> or <c>+cars</c> gets that addition.
    /// </summary>
    public static PlanningCase Load(string name)
    {
        var plus = name.LastIndexOf('+');
        if (plus >= 0 && Additions.ByName.TryGetValue(name[(plus + 1)..], out var add))
        {
            return add(Load(name[..plus]));
        }

        var colon = name.LastIndexOf(':');
        if (colon < 0 || !int.TryParse(name[(colon + 1)..], out var busiest))
        {
            return CaseFile.Load(PathOf(name));
        }

        var planning = Load(name[..colon]);
        return planning with { Trips = CaseTools.KeepBusiest(planning.Trips, busiest).Trips };
    }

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
        var trips = planning.Trips.Select(trip =>
            trip with
            {
                VehiclesPerDay = (0.7 + 0.6 * random.NextDouble()) * trip.VehiclesPerDay,
            }
        );
        return (planning with { Trips = [.. trips] }).WithScenarios(20, seed);
    }

    /// <summary>So many days, each one of the case's with up to 5% less of each profile.</summary>
    public static PlanningCase WithDays(this PlanningCase planning, int count)
    {
        var random = new Random(1);
        var originals = Enumerable.Range(0, count).Select(k => planning.Days[k % planning.Days.Count]).ToList();
        return planning with { Days = [.. originals.Select(CopyOf)] };

        Day CopyOf(Day day, int number) =>
            day with
            {
                Name = Invariant($"{day.Name} {number:000}"),
                DaysPerYear = day.DaysPerYear / originals.Count(other => ReferenceEquals(other, day)),
                Profiles = day.Profiles.ToDictionary(profile => profile.Key, profile => Lowered(profile.Value)),
            };

        IReadOnlyList<double> Lowered(IReadOnlyList<double> profile)
        {
            var factor = 1 - 0.05 * random.NextDouble();
            return [.. profile.Select(value => factor * value)];
        }
    }
}
