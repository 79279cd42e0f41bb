using FcsPlanning.Solvers;

namespace FcsPlanning.Network;

/// <summary>The paper's arc cover, path cover (ACPC): every vehicle takes a full charge in each cover set, and a site passed twice is one stop.</summary>
public sealed record ArcCoverPathCover : IChargingRule
{
    /// <inheritdoc/>
    public ITripStops StopsOn(Journey journey, SiteIndex sites)
    {
        ArgumentNullException.ThrowIfNull(journey);
        return new FreeStops(journey.CoverSets(sites), sites);
    }
}

internal sealed class FreeStops(ImmutableArray<ImmutableArray<int>> coverSets, SiteIndex index) : ITripStops
{
    private ImmutableArray<int>? sites;

    public ImmutableArray<ImmutableArray<int>> CoverSets => coverSets;

    public ImmutableArray<int> Sites =>
        sites ?? (sites = [.. coverSets.SelectMany(set => set).Distinct().Order()]).Value;

    /// <summary>The cover sets say all.</summary>
    public string Key => "";

    public bool IsFreeChoice => true;

    /// <summary>0 ≤ y ≤ F·x, and Σ y ≥ F over each cover set.</summary>
    public IReadOnlyList<LinearExpression> AddStops(TripStep trip)
    {
        Variable[] stops = [.. Sites.Select(site => trip.Model.AddVariable($"stops[{trip.Name},{index.Nodes[site]}]"))];
        foreach (var (place, site) in Sites.Index())
        {
            trip.RequireStation(place, index.Nodes[site], stops[place]);
        }

        foreach (var (k, set) in coverSets.Index())
        {
            trip.Model.Add(
                $"cover[{trip.Name},{k}]",
                set.Sum(site => stops[Sites.BinarySearch(site)]) >= trip.Vehicles
            );
        }

        return stops;
    }
}
