namespace FcsPlanning.Modeling;

/// <summary>Checks a case while it builds the problem. A fault stops only the steps that depend on it, so that all are told at once.</summary>
internal static class Composer
{
    public static PlanningProblem Compose(
        PlanningCase planning,
        Formulation formulation,
        ISolver? solver,
        CancellationToken cancellationToken
    )
    {
        FaultList faults = [];
        Limits.CheckCounts(planning, faults);
        faults.ThrowIfAny();

        DemandChecks.CheckTraffic(planning, faults);
        StationChecks.Check(planning, faults);
        SupplyChecks.CheckGrid(planning, faults);
        SupplyChecks.CheckDays(planning, faults);
        var isAdoptionSound = Passes(() => DemandChecks.CheckAdoption(planning, faults));
        if (!Passes(() => DemandChecks.CheckRoads(planning, faults)))
        {
            faults.ThrowIfAny();
        }

        var traffic = Traffic.Route(planning, formulation, faults, cancellationToken);
        var siting = new Siting(planning, traffic, Spacing.Of(planning, traffic, faults));
        var isSitingSound = Passes(() => CheckSiting(planning, traffic, siting, faults));
        var canOpenInTime = Enumerable.Range(0, siting.Pools).All(site => siting.Earliest(site) <= siting.Latest(site));
        if (!isAdoptionSound || !isSitingSound || !canOpenInTime)
        {
            faults.ThrowIfAny();
        }

        var adoption = AdoptionOf(planning, formulation, siting.Pools, traffic.Trips);
        var sets = adoption.SetsOf(formulation.Ambiguity, formulation.Support);
        cancellationToken.ThrowIfCancellationRequested();
        if (solver is not null)
        {
            AmbiguityCheck.Check(siting, sets, formulation.Ambiguity, solver, faults, cancellationToken);
        }

        faults.ThrowIfAny();
        return new PlanningProblem(planning, formulation, traffic, siting, adoption, sets);

        bool Passes(Action check)
        {
            var before = faults.Count;
            check();
            return faults.Count == before;
        }
    }

    public static AdoptionModel AdoptionOf(
        PlanningCase planning,
        Formulation formulation,
        int pools,
        IEnumerable<RoutedTrip> trips
    )
    {
        AdoptionTrip[] routes =
        [
            .. trips.Select(routed => new AdoptionTrip(
                routed.Trip.Id,
                routed.Trip.District,
                [.. routed.PoolsOnRoute.Order()]
            )),
        ];
        return new AdoptionModel(planning.Adoption, formulation.Diffusion, planning.Horizon.Periods, pools, routes);
    }

    private static void CheckSiting(PlanningCase planning, Traffic traffic, Siting siting, FaultList faults)
    {
        Limits.CheckModelSize(planning, traffic, faults);
        DemandChecks.CheckCoverage(planning, faults);

        // A trip that was left out for a fault would make the coverage look too low.
        if (faults.Count == 0)
        {
            CoverageCheck.Check(siting, faults);
        }
    }
}
