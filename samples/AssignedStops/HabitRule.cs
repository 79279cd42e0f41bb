using System.Collections.Immutable;
using FcsPlanning.Network;
using FcsPlanning.Solvers;

namespace AssignedStops;

/// <summary>
/// Drivers keep to a habit: all vehicles of a trip stop at the same few sites, whatever else is built and however long the queue.
/// They choose those sites greedily, each time the one that puts the most of the remaining stretches in range.
/// </summary>
public sealed record HabitRule : IChargingRule
{
    public ITripStops StopsOn(Journey journey, SiteIndex sites)
    {
        var stretches = journey.CoverSets(sites);
        var uncovered = stretches.Where(inRange => !inRange.IsEmpty).ToList();
        List<int> chosen = [];
        while (uncovered.Count > 0)
        {
            var site = uncovered.SelectMany(inRange => inRange).CountBy(site => site).MaxBy(site => site.Value).Key;
            chosen.Add(site);
            uncovered.RemoveAll(inRange => inRange.Contains(site));
        }

        // A stretch with no site in range stays an empty set, so that the trip is reported as one that no plan can serve.
        var needed = chosen.Order().Select(site => ImmutableArray.Create(site));
        return new Habit([.. chosen.Order()], [.. needed, .. stretches.Where(inRange => inRange.IsEmpty)]);
    }

    private sealed record Habit(ImmutableArray<int> Sites, ImmutableArray<ImmutableArray<int>> CoverSets) : ITripStops
    {
        /// <summary>Trips with the same stops have the same constraints.</summary>
        public string Key => "";

        public IReadOnlyList<LinearExpression> AddStops(TripStep trip)
        {
            List<LinearExpression> stops = [];
            foreach (var (place, site) in Sites.Index())
            {
                var stopping = trip.Model.AddVariable($"stops[{trip.Name},{site}]");
                trip.Model.Add($"all_stop[{trip.Name},{site}]", stopping == trip.Vehicles);
                trip.RequireStation(place, $"{site}", stopping);
                stops.Add(stopping);
            }

            return stops;
        }
    }
}
