using NodaTime;

namespace FcsPlanning.IO;

/// <summary>A series as its file has it: readings on the file's own clock.</summary>
internal sealed class RawSeries
{
    // Every zone is a whole number of these from any other.
    private static readonly TimeSpan Slice = TimeSpan.FromMinutes(15);

    private readonly SeriesTable series;
    private readonly Timeline timeline;
    private readonly ValueColumns values;
    private readonly List<Reading> readings;
    private readonly List<string> notes = [];
    private readonly bool followsOffsets;

    /// <param name="file">The table.</param>
    /// <param name="request">What the user says of it.</param>
    /// <param name="kind">What it is of.</param>
    /// <param name="prefersUtc">Which to take where it has both a column in UTC and a local one.</param>
    public RawSeries(InputFile file, SeriesFile request, SeriesKind kind, bool prefersUtc)
    {
        Path = file.Path;
        Kind = kind;
        var options = request.Where is null ? file.Options : file.Options with { Where = request.Where };
        series = SeriesTable.Open(file with { Options = options }, request.TimeColumns, prefersUtc, kind.Option, notes);
        timeline = new Timeline(series, request.StampsMarkEnds, notes);
        values = new ValueColumns(series.Table, request.Columns, kind);
        readings =
        [
            .. series
                .Table.Read(values.Read)
                .Select((parts, k) => new Reading(series.Table.Rows[k], timeline.Slots[k], parts)),
        ];
        readings.RemoveAll(reading => reading.Parts.Length == 0);
        if (readings.Count == 0)
        {
            throw new InputException(
                Path,
                $"No row has a value in {values.Description}. Choose another with {kind.Option}-column."
            );
        }

        RefuseSeveralSeries();
        var stated = Clocks.Parse(request.Zone, $"{kind.Option}-zone");
        followsOffsets = stated is null && readings.TrueForAll(reading => reading.Slot.Offset is not null);
        Zone = stated
            ?? (
                followsOffsets
                    ? ZoneOfOffsets()
                    : Clocks.Named($"{series.TimeHeader} {timeline.Labels}") ?? Preamble.Zone
            );
    }

    public string Path { get; }

    public SeriesKind Kind { get; }

    /// <summary>The clock of its stamps; null if nothing says.</summary>
    public DateTimeZone? Zone { get; }

    public Preamble Preamble => series.Preamble;

    /// <summary>That of its first column of values.</summary>
    public string Header => values.Headers[0];

    /// <summary>One whole year of hourly rates.</summary>
    /// <param name="clock">The clock to put it on; null takes its stamps as written.</param>
    public Imported<HourlySeries> OnClock(DateTimeZone? clock)
    {
        List<string> all =
        [
            $"read {values.Description}{(Preamble.Source is { } source ? $" of an export of {source}" : "")}.",
            .. notes,
        ];
        var (start, end) = GapFiller.BestYear(readings.Select(reading => reading.Slot.Start));
        var inYear = readings.FindAll(reading => reading.Slot.Start >= start && reading.Slot.Start < end);
        var outliers = Outliers.Among(inYear, Kind, series.Table.Sheet, all);
        var sound = readings.FindAll(reading => !outliers.Contains(reading));
        all.AddRange(NotesOnTimes(sound, clock));

        var year = GapFiller.YearOf([.. Slices(sound, clock)], Path, all);
        return new(year, [.. series.Table.RowNotes, .. all.Select(note => $"{Path}: {note}")]);
    }

    private static Instant InstantOf(LocalDateTime time, DateTimeZone zone, HashSet<LocalDateTime> seen)
    {
        // On a day of 25 hours, one hour comes twice.
        var mapping = zone.MapLocal(time);
        return mapping.Count == 2 && !seen.Add(time) ? mapping.Last().ToInstant() : zone.AtLeniently(time).ToInstant();
    }

    private DateTimeZone ZoneOfOffsets() =>
        Clocks.Fitting(
            readings.ConvertAll(reading =>
                LocalDateTime.FromDateTime(reading.Slot.Start).WithOffset(reading.Slot.Offset!.Value)
            )
        ) ?? DateTimeZone.ForOffset(readings[0].Slot.Offset!.Value);

    /// <summary>The mean of several areas' loads has the shape of their sum, but that of their prices or plants is nobody's.</summary>
    private void RefuseSeveralSeries()
    {
        var moments = readings.GroupBy(reading => reading.Slot).ToList();
        if (
            2 * moments.Count(moment => moment.Count() > 1) <= moments.Count
            || !(Kind == SeriesKind.Price || Kind == SeriesKind.Solar)
        )
        {
            return;
        }

        var table = series.Table;
        var rows = moments.First(moment => moment.Count() > 1).Select(reading => reading.Row).ToList();
        foreach (var place in Enumerable.Range(0, table.Header.Cells.Length).Where(place => !table.IsUsed(place)))
        {
            List<string> names = [.. rows.Select(row => row[place].Text).Distinct()];
            if (names.Count > 1 && !rows.Exists(row => NumberReader.LooksLikeOne(row[place])))
            {
                throw new InputException(
                    table.Sheet.Place(rows[1]),
                    $"The file holds several series: {ImportRun.Some(names)}. Choose one, as with {Kind.Option}-where \"{table.Header[place].Text}={names[0]}\"."
                );
            }
        }
    }

    private IEnumerable<string> NotesOnTimes(List<Reading> sound, DateTimeZone? clock)
    {
        var moments = sound.GroupBy(reading => reading.Slot).ToList();
        yield return Invariant($"its {sound.Count:N0} readings total {sound.Sum(reading => reading.Value):N2}.");
        if (moments.Count < sound.Count)
        {
            yield return Invariant(
                $"{sound.Count - moments.Count:N0} readings share their time with another, and are averaged."
            );
        }

        if (sound.Find(reading => reading.Slot.Length.TotalHours < 1) is { } brief)
        {
            yield return Invariant(
                $"readings of {brief.Slot.Length.TotalMinutes:0.##} minutes are {(IsAmount ? "added up" : "averaged")} into hours."
            );
        }

        if (clock is not null && Zone is not null && Zone.Id != clock.Id)
        {
            yield return $"its stamps are in {Zone.Id}; moved to {clock.Id}.";
        }
        else if (clock is not null && Zone is null)
        {
            yield return Preamble.IsStandardTime
                ? $"its stamps are local standard time; moved to {clock.Id}."
                : $"it names no zone; assumed to be in {clock.Id} already ({Kind.Option}-zone).";
        }
    }

    private bool IsAmount => Kind.IsCount || values.AreEnergies;

    /// <summary>Each reading's rate in each quarter hour that it covers, by the hour of the clock that this falls in.</summary>
    private IEnumerable<(DateTime Hour, double Rate)> Slices(List<Reading> sound, DateTimeZone? clock)
    {
        HashSet<LocalDateTime> seen = [];
        foreach (var reading in sound)
        {
            var rate = IsAmount ? reading.Value / reading.Slot.Length.TotalHours : reading.Value;
            var start = clock is null ? reading.Slot.Start : StartOn(clock, reading.Slot, seen);
            for (var passed = TimeSpan.Zero; passed < reading.Slot.Length; passed += Slice)
            {
                var time = start + passed;

                // A typical year is a cycle, so what a shift pushes past one end comes in at the other.
                time = timeline.Typical is { } year ? time.AddYears(year - time.Year) : time;
                yield return (time.Date.AddHours(time.Hour), rate);
            }
        }
    }

    private DateTime StartOn(DateTimeZone clock, TimeSlot slot, HashSet<LocalDateTime> seen)
    {
        var written = LocalDateTime.FromDateTime(slot.Start);
        if (followsOffsets)
        {
            return written.WithOffset(slot.Offset!.Value).InZone(clock).ToDateTimeUnspecified();
        }

        if (Zone is not null)
        {
            return Zone.Id == clock.Id
                ? slot.Start
                : InstantOf(written, Zone, seen).InZone(clock).ToDateTimeUnspecified();
        }

        if (Preamble.IsStandardTime)
        {
            var standard = clock.AtLeniently(written).GetZoneInterval().StandardOffset;
            return written.WithOffset(standard).InZone(clock).ToDateTimeUnspecified();
        }

        return slot.Start;
    }
}
