using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>The distributions under which each trip's mean and second moment stay near targets that are affine in the plan.</summary>
/// <param name="targets">The mean and the second moment of a trip.</param>
public sealed class MomentSet(
    Func<TripOutlook, Adoption, (LinearExpression Mean, LinearExpression SecondMoment)> targets
) : IAmbiguitySet
{
    /// <summary>P(x) of D³R, which moves with the stations.</summary>
    public static MomentSet Moving { get; } =
        new((trip, adoption) => Moments(trip.Baseline, trip.Shift, adoption)) { IsThreadSafe = true };

    /// <summary>P of DR, in which stations change nothing.</summary>
    public static MomentSet Fixed { get; } =
        new((trip, adoption) => Moments(trip.Baseline, 0, adoption)) { IsThreadSafe = true };

    /// <summary>Whether the targets may be asked for on several threads at once.</summary>
    public bool IsThreadSafe { get; init; }

    /// <inheritdoc/>
    public string? TripOf(string constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        return constraint.Split('[', 2) is [_, [.. var trip, ']']] ? trip : null;
    }

    /// <inheritdoc/>
    public void Constrain(AmbiguityStage stage)
    {
        ArgumentNullException.ThrowIfNull(stage);
        var tolerance = stage.Adoption.MeanTolerance;
        var (low, high) = stage.Adoption.SecondMomentRange;
        foreach (var trip in stage.Trips.Where(trip => trip.Baseline > 0))
        {
            var b = trip.Baseline;
            var (mean, secondMoment) = targets(trip, stage.Adoption);
            var rates = stage.Scenarios.Select((_, s) => stage.Rate(trip, s)).ToList();
            var first = stage.Expectation(s => rates[s]);
            var second = stage.Expectation(s => rates[s] * rates[s]);
            stage.Model.Add($"lowest_mean[{trip}]", first / b >= mean / b - tolerance);
            stage.Model.Add($"highest_mean[{trip}]", first / b <= mean / b + tolerance);
            stage.Model.Add($"lowest_second_moment[{trip}]", second / (b * b) >= low * secondMoment / (b * b));
            stage.Model.Add($"highest_second_moment[{trip}]", second / (b * b) <= high * secondMoment / (b * b));
        }
    }

    private static (LinearExpression, LinearExpression) Moments(double b, LinearExpression shift, Adoption adoption) =>
        (b + shift, b * b * (1 + adoption.RelativeStdDev * adoption.RelativeStdDev) * (1 + 2 * shift / b));
}
