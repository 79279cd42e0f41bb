using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>A trip as adoption sees it.</summary>
/// <param name="Id">Its id.</param>
/// <param name="District">Its district.</param>
/// <param name="Sites">The numbers of the sites on its route.</param>
public sealed record AdoptionTrip(string Id, string District, IReadOnlyList<int> Sites);

/// <summary>
/// Adoption on all trips as a function of an opening schedule: a list of zeros and ones, with all sites of period 1
/// first, then those of period 2, and so on. Immutable.
/// </summary>
/// <param name="adoption">The settings.</param>
/// <param name="diffusion">How shares grow.</param>
/// <param name="periods">The number of periods.</param>
/// <param name="sites">The number of sites.</param>
/// <param name="trips">The trips that charge on the road.</param>
public sealed class AdoptionModel(
    Adoption adoption,
    IDiffusionModel diffusion,
    int periods,
    int sites,
    IReadOnlyList<AdoptionTrip> trips
)
{
    /// <summary>The scenarios, given or generated.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; } = adoption.Scenarios ?? ScenarioGenerator.Generate(adoption);

    /// <summary>One period's ambiguity set; periods count from 1.</summary>
    public DistributionSet SetOf(int period, IAmbiguitySet set, ISupport support)
    {
        ArgumentNullException.ThrowIfNull(set);
        return SetOf(period, Outlooks(period), set, support);
    }

    /// <summary>The ambiguity sets of all periods.</summary>
    public ImmutableArray<DistributionSet> SetsOf(IAmbiguitySet set, ISupport support)
    {
        ArgumentNullException.ThrowIfNull(set);
        ArgumentNullException.ThrowIfNull(support);

        // Fewer trips take less time than threads do to start.
        const int TripsWorthThreads = 5000;

        var numbers = Enumerable.Range(1, periods);
        if (trips.Count < TripsWorthThreads || !set.IsThreadSafe || !support.IsThreadSafe)
        {
            return [.. numbers.Select(period => SetOf(period, set, support))];
        }

        var outlooks = numbers.Select(Outlooks).ToList();
        return
        [
            .. SolverThread.Wait(
                numbers.Select(period => Task.Run(() => SetOf(period, outlooks[period - 1], set, support)))
            ),
        ];
    }

    /// <summary>Each trip's exact and linear adoption under a schedule.</summary>
    public IReadOnlyList<TripAdoption> Curves(IReadOnlyList<double> schedule) =>
        [
            .. trips.Select(trip =>
            {
                var district = adoption.Districts[trip.District];
                int[] stations =
                [
                    .. Enumerable
                        .Range(0, periods)
                        .Select(r => trip.Sites.Count(site => schedule[r * sites + site] > 0.5)),
                ];
                var means = Enumerable.Range(1, periods).Select(period => diffusion.Linear(adoption, district, period));
                return new TripAdoption(
                    trip.Id,
                    diffusion.Exact(adoption, district, stations),
                    [
                        .. means.Select(mean =>
                            mean.Baseline + mean.GainPerStation.Zip(stations, (gain, n) => gain * n).Sum()
                        ),
                    ]
                );
            }),
        ];

    /// <summary>θ as a form in the schedule, given the numbers of a scenario and a trip.</summary>
    public Func<int, int, LinearForm> Rates(int period, ISupport support)
    {
        var (model, outlooks) = Outlooks(period);
        return (scenario, trip) => model.FormOf(support.Rate(outlooks[trip], Scenarios[scenario]));
    }

    private DistributionSet SetOf(
        int period,
        (Model Model, TripOutlook[] Trips) outlooks,
        IAmbiguitySet set,
        ISupport support
    )
    {
        set.Constrain(new AmbiguityStage(outlooks.Model, period, adoption, Scenarios, outlooks.Trips, support));
        return new DistributionSet(period, Scenarios.Count, new ParametricProgram(outlooks.Model, periods * sites));
    }

    private (Model, TripOutlook[]) Outlooks(int period)
    {
        var model = new Model();
        for (var j = 0; j < periods * sites; j++)
        {
            model.AddVariable($"open[{j % sites},{j / sites + 1}]");
        }

        var means = trips
            .Select(trip => trip.District)
            .Distinct()
            .ToDictionary(
                district => district,
                district => diffusion.Linear(adoption, adoption.Districts[district], period)
            );
        return (model, [.. trips.Select(OutlookOf)]);

        TripOutlook OutlookOf(AdoptionTrip trip)
        {
            var (baseline, gains) = means[trip.District];
            var shift = new FormBuilder();
            for (var r = 0; r < gains.Count; r++)
            {
                for (var k = 0; k < trip.Sites.Count; k++)
                {
                    shift.Add(r * sites + trip.Sites[k], gains[r]);
                }
            }

            return new TripOutlook(
                trip.Id,
                trip.District,
                baseline,
                gains.Sum() * trip.Sites.Count,
                model.ExpressionOf(shift.Build())
            );
        }
    }
}

/// <summary>A trip's electric share in each period.</summary>
/// <param name="Trip">The trip's id.</param>
/// <param name="Exact">By the diffusion model itself.</param>
/// <param name="Linear">By the linear mean that the optimisation uses.</param>
public sealed record TripAdoption(string Trip, IReadOnlyList<double> Exact, IReadOnlyList<double> Linear);
