namespace FcsPlanning.Network;

/// <summary>A station as an M/M/z queue.</summary>
public static class Queueing
{
    // More than a double has digits.
    private const int Bisections = 60;

    /// <summary>The highest arrival rate, in vehicles an hour, that keeps the mean wait before charging.</summary>
    public static double MaxArrivalsPerHour(int chargers, double serviceHours, double maxMeanWaitHours)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(chargers);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(serviceHours);
        var low = 0.0;
        var high = chargers / serviceHours;
        for (var i = 0; i < Bisections && chargers > 0; i++)
        {
            var rate = (low + high) / 2;
            (low, high) = MeanWaitHours(chargers, rate, serviceHours) <= maxMeanWaitHours ? (rate, high) : (low, rate);
        }

        return low;
    }

    // Erlang C by way of the Erlang B recursion, which does not overflow.
    private static double MeanWaitHours(int chargers, double rate, double serviceHours)
    {
        var load = rate * serviceHours;
        var blocked = 1.0;
        for (var k = 1; k <= chargers; k++)
        {
            blocked = load * blocked / (k + load * blocked);
        }

        var waiting = chargers * blocked / (chargers - load * (1 - blocked));
        return waiting * serviceHours / (chargers - load);
    }
}
