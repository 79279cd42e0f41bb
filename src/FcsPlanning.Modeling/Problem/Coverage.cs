namespace FcsPlanning.Modeling;

/// <summary>Trips with the same cover sets, which are drivable together or not at all.</summary>
/// <param name="CoverSets">Their cover sets.</param>
/// <param name="Share">Their share of the vehicles that need a charge.</param>
/// <param name="Trips">The trips.</param>
internal sealed record CoverGroup(ImmutableArray<ImmutableArray<int>> CoverSets, double Share, RoutedTrip[] Trips)
{
    public bool IsDrivable(Func<int, bool> isOpen)
    {
        foreach (var set in CoverSets)
        {
            if (!set.Any(isOpen))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>How much of the traffic a siting makes drivable, and how much it must. Periods count from 0. Immutable.</summary>
public sealed class Coverage
{
    /// <summary>A solver's tolerance on whole numbers can leave a plan this far short of the least coverage.</summary>
    public const double Tolerance = 1e-6;

    // Shares are stated in thousandths, so that a solver's tolerance on rows is well within the one above.
    private const double RowScale = 1000;
    private const int MostNamed = 5;

    private readonly PlanningCase planning;

    internal Coverage(PlanningCase planning, Traffic traffic)
    {
        this.planning = planning;
        var total = traffic.Trips.Sum(routed => routed.Trip.VehiclesPerDay);
        Groups =
        [
            .. traffic
                .Trips.GroupBy(routed => CoverSets.KeyOf(routed.CoverSets))
                .Select(alike => new CoverGroup(
                    alike.First().CoverSets,
                    total > 0 ? alike.Sum(routed => routed.Trip.VehiclesPerDay) / total : 0,
                    [.. alike]
                )),
        ];
    }

    internal CoverGroup[] Groups { get; }

    /// <summary>Whether every trip must be drivable in every period, however few its vehicles.</summary>
    public bool IsComplete => planning.Prices.LostPerTrip is null;

    /// <summary>The share of the vehicles that must be able to drive.</summary>
    public double Least(int period) => planning.MinCoverage(period + 1);

    /// <summary>The share that can, given which sites are open.</summary>
    public double Of(Func<int, bool> isOpen) =>
        Math.Max(0, 1 - Groups.Where(group => !group.IsDrivable(isOpen)).Sum(group => group.Share));

    /// <summary>Whether that is enough for a period.</summary>
    public bool IsMet(int period, Func<int, bool> isOpen) =>
        IsComplete
            ? Array.TrueForAll(Groups, group => group.IsDrivable(isOpen))
            : Of(isOpen) >= Least(period) - Tolerance;

    /// <summary>Adds coverage(γ) ≥ minCoverage(γ) where trips may be lost. The schedule must come first in the model.</summary>
    internal void Require(Model model, int sites)
    {
        for (var period = 0; period < planning.Horizon.Periods; period++)
        {
            if (!IsComplete && Least(period) > 0)
            {
                model.Add(
                    $"coverage[{period + 1}]",
                    RowScale * AddTo(model, period, sites) >= RowScale * Least(period)
                );
            }
        }
    }

    /// <summary>Adds drivable ≤ Σ x over each cover set, and gives an expression that reaches the period's coverage and no more.</summary>
    internal LinearExpression AddTo(Model model, int period, int sites)
    {
        LinearExpression coverage = 1;
        foreach (var group in Groups.Where(group => group.Share > 0))
        {
            var at = $"{group.Trips[0].Trip.Id},{period + 1}";
            var drivable = model.AddVariable($"drivable[{at}]", 0, 1);
            foreach (var (k, set) in group.CoverSets.Index())
            {
                model.Add($"drivable[{at},{k}]", drivable <= set.Sum(site => model.Variables[period * sites + site]));
            }

            coverage -= group.Share * (1 - drivable);
        }

        return coverage;
    }

    /// <summary>The busiest trips that cannot be driven, in words.</summary>
    internal string TripsInTheWay(Func<int, bool> isOpen)
    {
        var lost = Groups
            .Where(group => !group.IsDrivable(isOpen))
            .SelectMany(group => group.Trips)
            .Select(routed => routed.Trip)
            .OrderByDescending(trip => trip.VehiclesPerDay)
            .ToList();
        var named = lost.Take(MostNamed)
            .Select(trip => Invariant($"'{trip.Id}' ({trip.VehiclesPerDay:0.##} vehicles a day)"));
        return string.Join(", ", named)
            + (lost.Count > MostNamed ? Invariant($" and {lost.Count - MostNamed:N0} more") : "");
    }

    /// <summary>A coverage for a message, rounded down so that it can be reached as printed.</summary>
    internal static string InWords(double coverage)
    {
        // Keeps a sum of shares that is a rounding error below 0.5 from printing as 0.499999.
        const double Rounding = 1e-6;

        var millionths = Math.Floor(1e6 * coverage + Rounding);
        return Invariant($"{millionths / 1e6:0.######}");
    }
}
