using FcsPlanning.Solvers;

namespace FcsPlanning.Network;

/// <summary>One step of one trip, as <see cref="ITripStops"/> sees it.</summary>
/// <param name="model">Where variables and constraints go.</param>
/// <param name="name">The trip's name.</param>
/// <param name="vehicles">The EVs an hour that drive it.</param>
/// <param name="mostAt">For a place in <see cref="ITripStops.Sites"/>, limits that are zero where no station stands.</param>
public sealed class TripStep(
    ModelScope model,
    string name,
    LinearExpression vehicles,
    Func<int, IEnumerable<LinearExpression>> mostAt
)
{
    /// <summary>Where variables and constraints go. Give them the same names in every step.</summary>
    public ModelScope Model => model;

    /// <summary>The trip's name, to keep those of its variables apart from other trips'.</summary>
    public string Name => name;

    /// <summary>F: the EVs an hour that drive it.</summary>
    public LinearExpression Vehicles => vehicles;

    /// <summary>Adds y ≤ F·x: vehicles stop only where a station stands.</summary>
    /// <param name="place">The site's place in <see cref="ITripStops.Sites"/>.</param>
    /// <param name="label">Tells this stop from the trip's others.</param>
    /// <param name="stopping">y, in vehicles an hour.</param>
    public void RequireStation(int place, string label, LinearExpression stopping)
    {
        foreach (var (k, limit) in mostAt(place).Index())
        {
            model.Add($"stop_limit[{name},{label},{k}]", stopping <= limit);
        }
    }
}
