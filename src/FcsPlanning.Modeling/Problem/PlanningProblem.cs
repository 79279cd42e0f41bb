namespace FcsPlanning.Modeling;

/// <summary>
/// A valid case as a two-stage problem: invest, then operate under the worst distribution. Its objective is
/// <see cref="FirstStage.Cost"/> + Σ <see cref="Weight"/> · (the highest expectation, over a period's ambiguity set, of the sum of its days' subproblems).
/// Here and in all that it holds, periods, scenarios, days and sites count from 0. Immutable, and safe to share.
/// </summary>
public sealed class PlanningProblem
{
    internal PlanningProblem(
        PlanningCase planning,
        Formulation formulation,
        Traffic traffic,
        Siting siting,
        AdoptionModel adoption,
        ImmutableArray<DistributionSet> sets
    )
    {
        Case = planning;
        Formulation = formulation;
        Traffic = traffic;
        Siting = siting;
        Adoption = adoption;
        AmbiguitySets = sets;
        Feeder = Feeder.InOrderOfIds(planning.Grid);
        PlannedFeeder = formulation.GridMargins is { } margins ? new Feeder(margins.Tighten(Feeder.Grid)) : Feeder;

        var sorted = planning
            .Days.Index()
            .OrderBy(day => day.Item.Name, StringComparer.Ordinal)
            .ThenBy(day => (day.Item.DaysPerYear, day.Item.Profiles.Values.Sum(profile => profile.Sum())))
            .ToList();
        Days = [.. sorted.Select(day => day.Item)];
        DaysAsListed = [.. Days.Index().OrderBy(day => sorted[day.Index].Index)];

        Classes = [.. planning.ClassNames.Select((name, number) => new VehicleClass(planning, name, number))];
        var roughCost = RoughCost.Of(this);
        MoneyUnit = roughCost > 0 ? roughCost / RoughCostInUnits : 1;
        FirstStage = new FirstStage(this);
        Recourse = new Recourse(this);
    }

    /// <summary>Money is scaled so that any case costs about this much inside the solver, whatever its currency.</summary>
    public static double RoughCostInUnits => 1e5;

    /// <summary>The case.</summary>
    public PlanningCase Case { get; }

    /// <summary>The variant, with its parts.</summary>
    public Formulation Formulation { get; }

    /// <summary>Investment.</summary>
    public FirstStage FirstStage { get; }

    /// <summary>Operation: one subproblem for each period, scenario and day.</summary>
    public Recourse Recourse { get; }

    /// <summary>By period. A plan is allowed only if none of them is empty under its schedule.</summary>
    public ImmutableArray<DistributionSet> AmbiguitySets { get; }

    /// <summary>The currency that one unit of a model's objective stands for.</summary>
    public double MoneyUnit { get; }

    /// <summary>The number of periods.</summary>
    public int Periods => Case.Horizon.Periods;

    /// <summary>The number of scenarios.</summary>
    public int Scenarios => Adoption.Scenarios.Count;

    /// <summary>The days, in an order that does not depend on how the case was written.</summary>
    public ImmutableArray<Day> Days { get; }

    /// <summary>The days in the case's order, each with its place in <see cref="Days"/>.</summary>
    public ImmutableArray<(int Index, Day Item)> DaysAsListed { get; }

    /// <summary>The trips on their routes.</summary>
    public Traffic Traffic { get; }

    /// <summary>The rules of the opening schedule.</summary>
    public Siting Siting { get; }

    /// <summary>The grid, with its buses in the order of their ids.</summary>
    public Feeder Feeder { get; }

    /// <summary>The same within the formulation's margins. It is what the grid model sees.</summary>
    public Feeder PlannedFeeder { get; }

    /// <summary>The classes of vehicles: the default, and then the others by name.</summary>
    public ImmutableArray<VehicleClass> Classes { get; }

    internal AdoptionModel Adoption { get; }

    /// <summary>Validates a case, and composes its problem.</summary>
    /// <param name="planning">The case. The problem keeps its lists, so they must not change.</param>
    /// <param name="formulation">The variant.</param>
    /// <param name="solver">Checks that some plan has a distribution; null skips that check.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The case cannot be planned. The exception lists all reasons.</exception>
    public static PlanningProblem Compose(
        PlanningCase planning,
        Formulation formulation,
        ISolver? solver,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(planning);
        ArgumentNullException.ThrowIfNull(formulation);
        return Composer.Compose(planning, formulation, solver, cancellationToken);
    }

    /// <summary>The paper's single-level MILP, for a strategy of your own or for export. A solve that builds it states its dual limit in the result.</summary>
    /// <param name="dualLimit">The limit on the ambiguity set's dual variables, in currency a year; by default ten times a rough total cost.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The model would not fit in memory.</exception>
    public SingleLevelModel BuildSingleLevelModel(
        double? dualLimit = null,
        CancellationToken cancellationToken = default
    ) => SingleLevelModel.Extensive(this, dualLimit, cancellationToken).Announced();

    /// <summary>The same with an expression of yours in place of each scenario's operation: the master problem of the paper's Benders.</summary>
    /// <param name="dualLimit">As for <see cref="BuildSingleLevelModel"/>.</param>
    /// <param name="scenarioCost">Given a part of the model, a period and a scenario, gives a year's operating cost.</param>
    public SingleLevelModel BuildMasterProblem(
        double? dualLimit,
        Func<ModelScope, int, int, LinearExpression> scenarioCost
    )
    {
        ArgumentNullException.ThrowIfNull(scenarioCost);
        return new SingleLevelModel(this, dualLimit, takesCuts: true, scenarioCost).Announced();
    }

    /// <summary>D(γ): the present value of one unit a year throughout a period.</summary>
    public double Weight(int period) => Case.Horizon.Weight(period + 1);

    /// <summary>A day's name, or else its number in the case.</summary>
    public string NameOf(Day day)
    {
        ArgumentNullException.ThrowIfNull(day);
        return day.Name
            ?? Invariant($"{DaysAsListed.TakeWhile(other => !ReferenceEquals(other.Item, day)).Count() + 1}");
    }

    /// <summary>Why a schedule has an empty ambiguity set, in words; null if it has none.</summary>
    public string? ExplainEmptySet(double[] schedule, ISolver solver) =>
        AmbiguityCheck.ExplainIfEmpty(AmbiguitySets, Formulation.Ambiguity, schedule, solver);

    /// <summary>The ambiguity sets that some of the trips would have under other settings.</summary>
    public ImmutableArray<DistributionSet> AmbiguitySetsUnder(Adoption adoption, IEnumerable<RoutedTrip> trips) =>
        Composer
            .AdoptionOf(Case with { Adoption = adoption }, Formulation, Siting.Pools, trips)
            .SetsOf(Formulation.Ambiguity, Formulation.Support);

    /// <summary>A hash of the numbers that were built. It tells models apart whatever their parts call themselves.</summary>
    public string Fingerprint() => ModelFingerprint.Of(this);
}
