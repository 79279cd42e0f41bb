namespace FcsPlanning.Ambiguity;

/// <summary>How EVs spread, and how little is known about it.</summary>
public sealed record Adoption
{
    /// <summary>K: the share of traffic that can ever become electric.</summary>
    public double MarketPotential { get; init; } = 1;

    /// <summary>ℓ: 0 if a station speeds up adoption in its own period, 1 if from the next.</summary>
    public int IncentiveLag { get; init; } = 1;

    /// <summary>The standard deviation of an adoption rate, as a share of its mean.</summary>
    public double RelativeStdDev { get; init; } = 0.1;

    /// <summary>ε: how far the mean may stray, as a share of the baseline.</summary>
    public double MeanTolerance { get; init; } = 0.15;

    /// <summary>The factors between which the second moment stays.</summary>
    public (double Low, double High) SecondMomentRange { get; init; } = (0.85, 1.15);

    /// <summary>The districts by name.</summary>
    public required IReadOnlyDictionary<string, District> Districts { get; init; }

    /// <summary>The scenarios; null to have them generated.</summary>
    public IReadOnlyList<Scenario>? Scenarios { get; init; }

    /// <summary>How many scenarios to generate when none are given.</summary>
    public int ScenarioCount { get; init; } = 20;

    /// <summary>The seed from which they are generated.</summary>
    public int Seed { get; init; } = 1;
}

/// <summary>The diffusion parameters that a group of trips shares.</summary>
/// <param name="Initial">θ₀: the electric share of traffic before the first period.</param>
/// <param name="DiffusionRate">a: the growth per period with no stations.</param>
/// <param name="Incentive">δ: the share by which each station on a route raises that growth.</param>
public sealed record District(double Initial, PerPeriod DiffusionRate, double Incentive);

/// <summary>One way in which adoption may turn out.</summary>
/// <param name="Probability">Its weight in the empirical distribution.</param>
/// <param name="Reach">The share, from 0 to 1, of the largest possible shift that comes true.</param>
public sealed record Scenario(double Probability, double Reach)
{
    /// <summary>ξ by trip id or by district; the trip's own wins, and 1 stands for a missing one.</summary>
    public IReadOnlyDictionary<string, double> Factors { get; init; } = new Dictionary<string, double>();

    /// <summary>ξ for a trip.</summary>
    public double FactorOf(TripOutlook trip)
    {
        ArgumentNullException.ThrowIfNull(trip);
        return Factors.TryGetValue(trip.Id, out var own) ? own : Factors.GetValueOrDefault(trip.District, 1);
    }
}
