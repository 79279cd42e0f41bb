namespace FcsPlanning;

/// <summary>How a plan holds up.</summary>
/// <param name="OutOfSample">Its tests under several distributions.</param>
/// <param name="Planned">The grid as the plan operates it, in the linear model.</param>
/// <param name="Stressed">The grid when operation ignores voltage and line limits.</param>
/// <param name="Ac">The planned operation under AC power flow.</param>
public sealed record Assessment(OutOfSample OutOfSample, GridProfile Planned, GridProfile Stressed, AcCheck Ac);

/// <summary>A plan under the worst distribution (WCD), random ones inside the ambiguity set (RGD) and the empirical one (ED).</summary>
/// <param name="Tests">The three tests; only ED if the set is empty.</param>
/// <param name="EmptySet">Why the plan's ambiguity set is empty, if it is.</param>
public sealed record OutOfSample(IReadOnlyList<DistributionTest> Tests, string? EmptySet = null)
{
    /// <summary>The plan's total cost under the worst distribution; null if there is none.</summary>
    public double? WorstCost => Tests.FirstOrDefault(test => test.Distribution == "WCD")?.TotalCost;
}

/// <summary>Expected values under one distribution, or their means over the random ones.</summary>
/// <param name="Distribution"><c>WCD</c>, <c>RGD</c> or <c>ED</c>.</param>
/// <param name="TotalCost">Rent and expected operating cost, as a present value.</param>
/// <param name="CostRange">The lowest and highest total cost among the draws.</param>
/// <param name="Overall">A mean year of the whole horizon.</param>
/// <param name="Periods">A year of each period.</param>
/// <param name="Days">What each day of the case adds to that year.</param>
/// <param name="Hours">What each of its steps adds. Costs of users' components are not split by step, and are left out.</param>
public sealed record DistributionTest(
    string Distribution,
    double TotalCost,
    (double Low, double High) CostRange,
    ServiceFigures Overall,
    IReadOnlyList<ServiceFigures> Periods,
    IReadOnlyList<ServiceFigures> Days,
    IReadOnlyList<ServiceFigures> Hours
);

/// <summary>Expected operation within a year.</summary>
/// <param name="OperatingCost">Electricity, penalties and lost trips.</param>
/// <param name="ServedKwh">Charging that was given.</param>
/// <param name="UnservedKwh">Charging that was wanted and not given.</param>
/// <param name="ShedKwh">Grid load that was shed.</param>
public sealed record ServiceFigures(double OperatingCost, double ServedKwh, double UnservedKwh, double ShedKwh)
{
    /// <summary>Electric trips that were not driven.</summary>
    public double LostTrips { get; init; }

    /// <summary>The period, counted from 1; null for all.</summary>
    public int? Period { get; init; }

    /// <summary>The day; null for all.</summary>
    public string? Day { get; init; }

    /// <summary>The hour at which the step begins; null for all.</summary>
    public double? Hour { get; init; }

    /// <summary>The share of the EVs that stop to charge which are served; 1 if none stops.</summary>
    public double ServedShare => ServedKwh + UnservedKwh > 0 ? ServedKwh / (ServedKwh + UnservedKwh) : 1;

    internal static ServiceFigures Weighted(IEnumerable<(ServiceFigures Figures, double Weight)> parts) =>
        parts.Aggregate(new ServiceFigures(0, 0, 0, 0), (sum, part) =>
            new ServiceFigures(
                sum.OperatingCost + part.Weight * part.Figures.OperatingCost,
                sum.ServedKwh + part.Weight * part.Figures.ServedKwh,
                sum.UnservedKwh + part.Weight * part.Figures.UnservedKwh,
                sum.ShedKwh + part.Weight * part.Figures.ShedKwh
            )
            {
                LostTrips = sum.LostTrips + part.Weight * part.Figures.LostTrips,
            }
        );
}
