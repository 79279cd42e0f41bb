namespace FcsPlanning.IO;

/// <summary>Sets the detours that drivers accept, and adds spacing rules.</summary>
public sealed record RuleImport
{
    /// <summary>The share by which a route may be longer than the shortest, for every class of vehicles.</summary>
    public double? Detour { get; init; }

    /// <summary>The most routes of a trip, for every class.</summary>
    public int? MaxRoutes { get; init; }

    /// <summary>The cost of each km of detour.</summary>
    public double? DetourPerKm { get; init; }

    /// <summary>Rules in the words of <see cref="RuleText"/>. Each replaces one of the same name.</summary>
    public IReadOnlyList<string> Spacing { get; init; } = [];

    internal PlanningCase Apply(PlanningCase planning, ImportRun run)
    {
        if (Detour is not (null or >= 0 and <= 1))
        {
            throw new InputException("--detour", "Give a share from 0 to 1, such as 0.05 for routes up to 5% longer.");
        }

        ImportRun.Positive(MaxRoutes, "--max-routes");
        var rules = Spacing.Select(text => RuleText.Parse(text, planning.Roads)).ToList();
        foreach (var rule in rules)
        {
            run.Note(
                $"The rule '{rule.Name}' asks for a station of {rule.MinKw:N0} kW or more every {rule.MaxSpacingKm:0.#} km, from period {rule.From}."
            );
        }

        planning = planning with
        {
            Vehicle = WithDetours(planning.Vehicle),
            Vehicles = planning.Vehicles?.ToDictionary(vehicle => vehicle.Key, vehicle => WithDetours(vehicle.Value)),
            Prices = planning.Prices with { DetourPerKm = DetourPerKm ?? planning.Prices.DetourPerKm },
            Rules = [.. planning.Rules.ExceptBy(rules.Select(rule => rule.Name), rule => rule.Name), .. rules],
        };
        if ((MaxRoutes ?? DetourPerKm) is not null && planning.Vehicle.Detour is null)
        {
            run.Note($"The default vehicle takes no detour, so its trips keep to one route. Give --detour.");
        }

        return planning;
    }

    private Vehicle WithDetours(Vehicle vehicle) =>
        vehicle with
        {
            Detour = Detour ?? vehicle.Detour,
            MaxRoutes = MaxRoutes ?? vehicle.MaxRoutes,
        };
}
