using FcsPlanning.Solvers;

namespace FcsPlanning.Network;

/// <summary>Where the vehicles of a trip may stop. Trips with equal rules can share one flow, exactly.</summary>
internal interface IChargingRule
{
    /// <summary>The sites that the vehicles may use.</summary>
    IReadOnlyList<string> Sites { get; }

    /// <summary>Adds one step's constraints.</summary>
    /// <param name="scope">Where they go.</param>
    /// <param name="name">The flow's name.</param>
    /// <param name="flow">Vehicles an hour.</param>
    /// <param name="mostAt">Upper limits on the vehicles an hour that stop at a site, given by its place in <see cref="Sites"/>.</param>
    /// <returns>For each site, the full charges an hour that it is asked for.</returns>
    LinearExpression[] AddStops(
        ModelScope scope,
        string name,
        LinearExpression flow,
        Func<int, IEnumerable<LinearExpression>> mostAt
    );

    /// <summary>Of each site's charges an hour, leaves those that could be left out with the trip still drivable.</summary>
    void KeepNeedless(double flow, Span<double> charges);
}
