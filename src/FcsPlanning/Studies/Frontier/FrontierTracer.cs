namespace FcsPlanning;

/// <summary>Solves a case under rising budgets. Each solve starts from the plan of the budget below, which is allowed in it too.</summary>
internal static class FrontierTracer
{
    private const int UsualPoints = 6;
    private const int MostPoints = 200;

    public static async Task<Frontier> RunAsync(
        PlannerBuilder builder,
        IReadOnlyList<double> budgets,
        double? lostPerTrip,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        Check(budgets);
        var price = lostPerTrip ?? UsualPrice(builder, cancellationToken);
        builder = WithPrice(builder, price);
        var first = Within(builder, budget: null).Compose(cancellationToken).FirstStage;
        var periods = Enumerable.Range(0, builder.Case.Horizon.Periods);
        using var solves = new StudySolves(
            builder,
            "frontier",
            budgets.Count == 0 ? UsualPoints + 1 : budgets.Count,
            progress,
            cancellationToken
        );
        Plan? unlimited = null;
        if (budgets.Count == 0)
        {
            var outcome = await solves.SolveAsync("No budget", Within(builder, budget: null)).ConfigureAwait(false);
            unlimited = outcome.Result?.Plan ?? throw new NoPlanException(outcome.NoPlan!);
            var enough = CapitalOf(unlimited).Max();
            budgets = [.. Enumerable.Range(1, UsualPoints).Select(k => RoundedUp(enough * k / UsualPoints))];
        }

        List<FrontierPoint> points = [];
        foreach (var budget in budgets.Distinct().Order())
        {
            var fits = unlimited is not null && CapitalOf(unlimited).Max() <= budget;
            var start = fits ? unlimited : points.LastOrDefault(point => point.Result is not null)?.Result!.Plan;
            var next = start is null ? Within(builder, budget) : Within(builder, budget).WithHint(start);
            var (result, noPlan) = await solves
                .SolveAsync(Invariant($"Budget {budget:#,0.######}"), next)
                .ConfigureAwait(false);
            points.Add(
                result is null
                    ? new FrontierPoint(budget, NoPlan: noPlan)
                    : new FrontierPoint(
                        budget,
                        result with
                        {
                            Convergence = [],
                            Adoption = [],
                        },
                        CapitalOf(result.Plan).Sum()
                    )
            );
        }

        return new Frontier(points, EntriesOf(points.FindAll(point => point.Result is not null)), price);

        IEnumerable<double> CapitalOf(Plan plan)
        {
            var amounts = first.AmountsOf(plan);
            return periods.Select(period => first.CapitalIn(period).ValueAt(amounts));
        }
    }

    /// <summary>At a lower price than that of an unserved charge, the cheapest plan may leave money unspent and trips undriven.</summary>
    private static double UsualPrice(PlannerBuilder builder, CancellationToken cancellationToken)
    {
        var prices = builder.Case.Prices;
        var classes = Within(WithPrice(builder, 0), budget: null).Compose(cancellationToken).Classes;
        return Math.Max(
            prices.LostPerTrip ?? 0,
            Math.Ceiling(prices.UnservedPerKwh * classes.Max(vehicles => vehicles.ChargeKwh))
        );
    }

    private static PlannerBuilder WithPrice(PlannerBuilder builder, double lostPerTrip) =>
        builder.For(builder.Case with { Prices = builder.Case.Prices with { LostPerTrip = lostPerTrip } });

    private static void Check(IReadOnlyList<double> budgets)
    {
        FaultList faults = [];

        faults.Within("budgets, their number", budgets.Count, 0, MostPoints);
        foreach (var budget in budgets)
        {
            faults.Within("budgets", budget, 0);
        }

        faults.ThrowIfAny();
    }

    /// <summary>The coverage is what is asked for, so the case's own least coverage and budget are set aside.</summary>
    private static PlannerBuilder Within(PlannerBuilder builder, double? budget)
    {
        var horizon = builder.Case.Horizon with
        {
            MinCoverage = null,
            CapitalBudget = budget is { } each ? new PerPeriod(each) : null,
        };
        return builder.For(builder.Case with { Horizon = horizon });
    }

    /// <summary>To two digits, as a budget is spoken of.</summary>
    private static double RoundedUp(double amount)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(amount)) - 1);
        return amount > 0 ? Math.Ceiling(amount / unit) * unit : 0;
    }

    private static List<SiteEntry> EntriesOf(List<FrontierPoint> points)
    {
        var open = points.ConvertAll(point =>
            point
                .Result!.Plan.Periods[^1]
                .Stations.OrderByDescending(station => station.AllChargers)
                .Select(station => station.Node)
                .ToList()
        );
        return [.. open.SelectMany(nodes => nodes).Distinct().Select(EntryOf)];

        SiteEntry EntryOf(string node)
        {
            var staysFrom = open.FindLastIndex(nodes => !nodes.Contains(node)) + 1;
            return new SiteEntry(
                node,
                points[open.FindIndex(nodes => nodes.Contains(node))].Budget,
                points.ElementAtOrDefault(staysFrom)?.Budget
            );
        }
    }
}
