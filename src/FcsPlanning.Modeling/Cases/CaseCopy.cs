using System.Diagnostics.CodeAnalysis;

namespace FcsPlanning.Modeling;

/// <summary>A case's lists are its author's, who may go on changing them. A planner keeps copies.</summary>
internal static class CaseCopy
{
    public static PlanningCase Of(PlanningCase planning) =>
        planning with
        {
            Station = planning.Station with
            {
                Connections = Copy(planning.Station.Connections),
                Service = planning.Station.Service with { Breakpoints = Copy(planning.Station.Service.Breakpoints) },
            },
            Adoption = planning.Adoption with
            {
                Districts = planning.Adoption.Districts.ToDictionary(),
                Scenarios = planning.Adoption.Scenarios is { } scenarios
                    ? [.. scenarios.Select(scenario => scenario with { Factors = scenario.Factors.ToDictionary() })]
                    : null,
            },
            Vehicles = planning.Vehicles?.ToDictionary(vehicle => vehicle.Key, vehicle => Copy(vehicle.Value)),
            Rules = Copy(planning.Rules),
            Nodes = Copy(planning.Nodes),
            Roads = Copy(planning.Roads),
            Sites = [.. planning.Sites.Select(site => site with { Connections = Copy(site.Connections) })],
            Trips = [.. planning.Trips.Select(trip => trip with { Path = Copy(trip.Path) })],
            Grid = ReferenceEquals(planning.Grid, PowerGrid.None)
                ? planning.Grid
                : planning.Grid with
                {
                    Sources = Copy(planning.Grid.Sources),
                    Buses = Copy(planning.Grid.Buses),
                    Lines = Copy(planning.Grid.Lines),
                },
            Days =
            [
                .. planning.Days.Select(day =>
                    day with
                    {
                        Profiles = day.Profiles.ToDictionary(profile => profile.Key, profile => Copy(profile.Value)),
                    }
                ),
            ],
        };

    private static Vehicle Copy(Vehicle vehicle) =>
        vehicle.Service is { } service
            ? vehicle with
            {
                Service = service with { Breakpoints = Copy(service.Breakpoints) },
            }
            : vehicle;

    [return: NotNullIfNotNull(nameof(items))]
    private static IReadOnlyList<T>? Copy<T>(IReadOnlyList<T>? items) => items is null ? null : [.. items];
}
