namespace FcsPlanning.IO;

/// <summary>Twelve months of hourly values, with no gap. Immutable.</summary>
public sealed class HourlySeries
{
    /// <summary>A series from midnight on its first day.</summary>
    /// <exception cref="ArgumentException">It does not have 365 or 366 days of finite values.</exception>
    public HourlySeries(DateOnly start, IEnumerable<double> values)
    {
        Start = start;
        Values = [.. values];
        if (Values.Count is not (365 * 24 or 366 * 24) || !Values.All(double.IsFinite))
        {
            throw new ArgumentException("Give 8760 or 8784 finite values.", nameof(values));
        }
    }

    /// <summary>Its first day.</summary>
    public DateOnly Start { get; }

    /// <summary>One value per hour.</summary>
    public IReadOnlyList<double> Values { get; }

    internal int Days => Values.Count / 24;

    /// <summary>
    /// Reads a table with a time and values. Of several years it takes the twelve months with the fewest gaps. Readings within one
    /// hour are averaged, or added up if they are energies, and gaps are filled. Stamps stay on the file's own clock; <see cref="DayImport"/> moves them to another.
    /// </summary>
    /// <param name="path">A CSV or xlsx file.</param>
    /// <param name="columns">The headers of the columns to add up, or <c>all</c>; null where there is only one.</param>
    /// <param name="options">What the table leaves open.</param>
    /// <exception cref="InputException">The table is faulty or ambiguous.</exception>
    public static Imported<HourlySeries> Read(
        string path,
        IReadOnlyList<string>? columns = null,
        TableOptions? options = null
    )
    {
        var file = new InputFile(path, options ?? new TableOptions());
        return new RawSeries(
            file,
            new SeriesFile(path) { Columns = columns },
            SeriesKind.Any,
            prefersUtc: false
        ).OnClock(null);
    }

    /// <summary>The same series times a factor.</summary>
    public HourlySeries Scaled(double factor) => new(Start, Values.Select(value => factor * value));

    /// <summary>By hour of the day, the mean over the year.</summary>
    internal double[] MeanDay() =>
        [.. Enumerable.Range(0, 24).Select(hour => Enumerable.Range(0, Days).Average(day => Values[24 * day + hour]))];
}
