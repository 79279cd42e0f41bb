using NodaTime;

namespace FcsPlanning.IO;

/// <summary>The one local clock that all series of a case are put on.</summary>
internal static class StudyClock
{
    // Between the zones' edges and summer time, solar noon lies from about 11:00 to 14:40 on the clock.
    private const double UsualNoon = 12.5;
    private const double MostHoursFromNoon = 2.5;

    // Where the user has stated both clocks, only a wrong sign is likely. Western China has its noon at 15:00.
    private const double MostHoursIfStated = 4;

    /// <summary>Null where all stamps stay as they are written.</summary>
    public static DateTimeZone? Choose(DateTimeZone? stated, List<RawSeries> series, ImportRun run)
    {
        if (stated is not null)
        {
            return stated;
        }

        foreach (var one in series)
        {
            if (LocalZoneOf(one) is { } local)
            {
                run.Note($"No --zone was given; assumed {local.Id}, the clock of {one.Path}.");
                return local;
            }
        }

        var inUtc = series.Find(one => one.Zone is not null);
        if (inUtc is null)
        {
            run.Note(
                $"No series names a zone; assumed that all are on the local clock (--zone, and --solar-zone and its like)."
            );
            return null;
        }

        if (series.Find(one => one.Zone is null) is { } unknown)
        {
            throw new InputException(
                inUtc.Path,
                $"Its stamps are in UTC, and {unknown.Path} names no zone. Give the local clock with --zone, such as --zone Europe/Berlin or --zone -7. "
                    + $"Add {unknown.Kind.Option}-zone UTC if that file is in UTC too."
            );
        }

        run.Note(
            $"The series are in UTC and no --zone was given, so the case's hours are UTC. Give --zone unless that is the local clock."
        );
        return inUtc.Zone;
    }

    /// <summary>A series in UTC that is taken for a local one still looks fine, except by its sun.</summary>
    /// <exception cref="InputException">It peaks far from noon.</exception>
    public static void CheckSun(HourlySeries solar, RawSeries source, DateTimeZone? clock, bool isClockStated)
    {
        // The mean of the hours as angles, since the day is a cycle.
        var day = solar.MeanDay();
        var east = day.Select((output, hour) => output * double.CosPi((hour + 0.5) / 12)).Sum();
        var north = day.Select((output, hour) => output * double.SinPi((hour + 0.5) / 12)).Sum();
        var noon = (12 * double.Atan2Pi(north, east) + 24) % 24;
        var shift = Math.IEEERemainder(UsualNoon - noon, 24);
        if (Math.Abs(shift) <= (isClockStated && source.Zone is not null ? MostHoursIfStated : MostHoursFromNoon))
        {
            return;
        }

        var now = clock?.GetUtcOffset(Instant.FromUtc(solar.Start.Year, 7, 1, 0, 0)).ToTimeSpan().TotalHours ?? 0;
        var repair = source.Zone is null
            ? Invariant(
                $"If its stamps are UTC, give --solar-zone UTC{(isClockStated ? "" : Invariant($" and the local clock, which seems to be --zone {shift:+0;-0}"))}."
            )
            : Invariant(
                $"Give the local clock, which seems to be --zone {Math.IEEERemainder(now + shift, 24):+0;-0}, or correct --solar-zone."
            );
        throw new InputException(
            source.Path,
            Invariant(
                $"Its sun peaks at {TimeSpan.FromHours(noon):hh\\:mm}, far from noon, so it seems to need a shift of {shift:+0;-0} hours. {repair}"
            )
        );
    }

    private static DateTimeZone? LocalZoneOf(RawSeries series) =>
        series.Zone is { } own && !Clocks.IsUtc(own) ? own : series.Preamble.SiteZone;
}
