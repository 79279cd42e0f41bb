using FcsPlanning.Modeling;

namespace Wind;

public static class Breeze
{
    /// <summary>The case with a synthetic wind profile, strongest at night.</summary>
    public static PlanningCase AddedTo(PlanningCase planning) =>
        planning with
        {
            Days =
            [
                .. planning.Days.Select(day =>
                {
                    var steps = day.Profiles["traffic"].Count;
                    double[] wind =
                    [
                        .. Enumerable.Range(0, steps).Select(t => 0.3 + 0.15 * Math.Cos(Math.Tau * t / steps)),
                    ];
                    return day with
                    {
                        Profiles = new Dictionary<string, IReadOnlyList<double>>(day.Profiles) { ["wind"] = wind },
                    };
                }),
            ],
        };
}
