using FcsPlanning.Solvers;

namespace FcsPlanning.Network;

/// <summary>g(z): the vehicles an hour that a station with z chargers serves, as a polyline of any shape.</summary>
public sealed class ServiceCurve
{
    // Slopes that differ by less are those of one line.
    private const double SlopeRounding = 1e-12;

    // They find the tightest fit to a billionth of a charger.
    private const int Bisections = 30;
    private readonly (double Chargers, double VehiclesPerHour)[] points;

    /// <summary>The polyline through points whose numbers of chargers rise.</summary>
    public ServiceCurve(IEnumerable<(double Chargers, double VehiclesPerHour)> breakpoints)
    {
        points = [.. breakpoints];
        if (points.Length == 0 || points.Zip(points.Skip(1)).Any(pair => !(pair.First.Chargers < pair.Second.Chargers)))
        {
            throw new ArgumentException(
                "Give at least one breakpoint, in rising order of chargers.",
                nameof(breakpoints)
            );
        }
    }

    /// <summary>The corners of the polyline.</summary>
    public IReadOnlyList<(double Chargers, double VehiclesPerHour)> Breakpoints => points;

    private List<Segment> Segments =>
        points.Length == 1
            ? [new Segment(points[0].Chargers, points[0].Chargers, 0, points[0].VehiclesPerHour)]
            : [.. points.Zip(points.Skip(1), Segment.Through)];

    /// <summary>Fits the queue with the fewest segments that stay at or below it, and within one charger's worth of it.</summary>
    public static ServiceCurve ForQueue(int minChargers, int maxChargers, double serviceHours, double maxMeanWaitHours)
    {
        double[] exact =
        [
            .. Enumerable
                .Range(minChargers, maxChargers - minChargers + 1)
                .Select(z => Queueing.MaxArrivalsPerHour(z, serviceHours, maxMeanWaitHours)),
        ];
        var tooTight = 0.0;
        var tolerance = 1 / serviceHours;
        var fewest = FitBelow(exact, tolerance).Count;
        // Of the fits with that many segments, take the closest.
        for (var i = 0; i < Bisections; i++)
        {
            var middle = (tooTight + tolerance) / 2;
            (tooTight, tolerance) = FitBelow(exact, middle).Count <= fewest ? (tooTight, middle) : (middle, tolerance);
        }

        return new ServiceCurve(FitBelow(exact, tolerance).Select(knot => ((double)minChargers + knot.At, knot.Value)));
    }

    /// <summary>g(z) at an open station.</summary>
    public double VehiclesPerHour(double chargers)
    {
        var segments = Segments;
        var segment = segments.Find(segment => chargers <= segment.To) ?? segments[^1];
        return segment.Slope * chargers + segment.Intercept;
    }

    /// <summary>Adds capacity ≤ g(chargers) for an open station, and capacity ≤ 0 for a closed one.</summary>
    public void Limit(
        ModelScope scope,
        string name,
        LinearExpression capacity,
        LinearExpression chargers,
        LinearExpression open
    )
    {
        ArgumentNullException.ThrowIfNull(scope);
        var segments = Segments;
        if (segments.Zip(segments.Skip(1)).All(pair => pair.Second.Slope <= pair.First.Slope + SlopeRounding))
        {
            // A concave curve is the least of its lines.
            foreach (var (k, segment) in segments.Index())
            {
                scope.Add($"service[{name},{k}]", capacity <= segment.Slope * chargers + segment.Intercept * open);
            }

            return;
        }

        var choices = segments.Select((segment, k) => AddChoice(scope, Invariant($"{name},{k}"), segment)).ToList();
        scope.Add($"one_segment[{name}]", choices.Sum(choice => choice.Chosen) == open);
        scope.Add($"segment_total[{name}]", choices.Sum(choice => choice.Count) == chargers);
        scope.Add($"service[{name}]", capacity <= choices.Sum(choice => choice.Serves));
    }

    private static (Variable Chosen, Variable Count, LinearExpression Serves) AddChoice(
        ModelScope scope,
        string name,
        Segment segment
    )
    {
        var chosen = scope.AddBinary($"segment[{name}]");
        var count = scope.AddVariable($"segment_chargers[{name}]", 0, segment.To);
        scope.Add($"segment_from[{name}]", count >= segment.From * chosen);
        scope.Add($"segment_to[{name}]", count <= segment.To * chosen);
        return (chosen, count, segment.Slope * count + segment.Intercept * chosen);
    }

    // From each knot, follow the steepest line that stays below the curve until it has fallen too far behind.
    private static List<(int At, double Value)> FitBelow(double[] exact, double tolerance)
    {
        List<(int At, double Value)> knots = [(0, exact.Length == 1 ? exact[0] : Math.Max(0, exact[0] - tolerance))];
        while (knots[^1].At < exact.Length - 1)
        {
            var (start, value) = knots[^1];
            var slope = Enumerable
                .Range(start + 1, exact.Length - start - 1)
                .Min(k => (exact[k] - value) / (k - start));
            var end = start + 1;
            while (end + 1 < exact.Length && exact[end + 1] - (value + slope * (end + 1 - start)) <= tolerance)
            {
                end++;
            }

            knots.Add((end, value + slope * (end - start)));
        }

        return knots;
    }

    private sealed record Segment(double From, double To, double Slope, double Intercept)
    {
        public static Segment Through((double Z, double G) a, (double Z, double G) b)
        {
            var slope = (b.G - a.G) / (b.Z - a.Z);
            return new Segment(a.Z, b.Z, slope, a.G - slope * a.Z);
        }
    }
}
