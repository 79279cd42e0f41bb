namespace FcsPlanning.IO;

/// <summary>Finds missing-value codes and spikes. One of them would otherwise set the peak by which a whole series is scaled.</summary>
internal static class Outliers
{
    // The usual top of a series, which a few bad readings do not move.
    private const double TopQuantile = 0.99;

    // As multiples of that top. A year's true peak of load, traffic or sun is within some 1.5 of it.
    private const double Suspicious = 2.5;
    private const double Spike = 5;

    // Prices do reach a hundred times their usual top, but only they, and only in a crisis.
    private const double SuspiciousPrice = 10;

    private static readonly double[] Codes =
    [
        -99,
        -99.9,
        -999,
        -999.9,
        -9900,
        -9999,
        -99999,
        -999999,
        999,
        999.9,
        9999,
        99999,
        999999,
        9999999,
        65535,
    ];

    /// <summary>The readings to treat as gaps.</summary>
    public static HashSet<Reading> Among(List<Reading> readings, SeriesKind kind, Sheet sheet, List<string> notes)
    {
        var ordinary = readings
            .Where(reading => !reading.Parts.Any(Codes.Contains))
            .Select(reading => reading.Value)
            .ToList();
        var sizes = ordinary.Where(value => value != 0).Select(Math.Abs).Order().ToList();
        if (sizes.Count == 0)
        {
            return [];
        }

        var top = sizes[(int)(TopQuantile * (sizes.Count - 1))];
        var lowest = Math.Min(0, ordinary.Min());
        var coded = readings.FindAll(reading => reading.Parts.Any(IsCode));
        Note(coded, "a code for a missing value, and taken as a gap");

        var high = readings.Except(coded).Where(reading => Math.Abs(reading.Value) > Suspicious * top).ToList();
        var spikes = high.FindAll(reading => !kind.HasTrueSpikes && Math.Abs(reading.Value) > Spike * top);
        Note(spikes, Invariant($"an outlier, since 99% of the readings are within {top:G6}, and taken as a gap"));

        var kept = high.Except(spikes)
            .Where(reading => !kind.HasTrueSpikes || Math.Abs(reading.Value) > SuspiciousPrice * top)
            .ToList();
        Note(kept, Invariant($"far beyond the {top:G6} that 99% of the readings are within, but kept; check it"));
        return [.. coded, .. spikes];

        bool IsCode(double value)
        {
            var isImpossible = value < 0 && !kind.MayBeNegative;
            var standsApart = Math.Abs(value) > Suspicious * top || (value < 0 && lowest == 0 && !kind.HasTrueSpikes);
            return (Codes.Contains(value) && (isImpossible || standsApart)) || (isImpossible && kind.IsCount);
        }

        void Note(List<Reading> found, string what)
        {
            if (found.Count > 0)
            {
                notes.Add(
                    Invariant(
                        $"{sheet.LinesOf(found.ConvertAll(reading => reading.Row))}: a reading such as {found[0].Value:G9} is {what}."
                    )
                );
            }
        }
    }
}
