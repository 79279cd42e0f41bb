using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>The adoption rates that the scenarios stand for.</summary>
public interface ISupport
{
    /// <summary>A trip's electric share in a scenario: a number, or an expression in the trip's shift. Never negative.</summary>
    LinearExpression Rate(TripOutlook trip, Scenario scenario);

    /// <summary>Whether <see cref="Rate"/> may be called on several threads at once.</summary>
    bool IsThreadSafe => false;
}

/// <summary>The supports of the paper's three variants.</summary>
public static class Supports
{
    /// <summary>ξ (b + t Δmax), for D³R.</summary>
    public static ISupport Reach { get; } =
        new Formula((trip, scenario) => trip.Baseline + scenario.Reach * trip.MaxShift);

    /// <summary>ξ b, for DR.</summary>
    public static ISupport Baseline { get; } = new Formula((trip, _) => trip.Baseline);

    /// <summary>ξ (b + Δ(x)), for SDD.</summary>
    public static ISupport Shifted { get; } = new Formula((trip, _) => trip.Baseline + trip.Shift);

    private sealed class Formula(Func<TripOutlook, Scenario, LinearExpression> mean) : ISupport
    {
        public bool IsThreadSafe => true;

        public LinearExpression Rate(TripOutlook trip, Scenario scenario) =>
            scenario.FactorOf(trip) * mean(trip, scenario);
    }
}
