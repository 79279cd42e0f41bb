namespace FcsPlanning.IO;

/// <summary>The part of a file that holds a series: its header, its times' columns, and its rows without preamble and footer.</summary>
internal sealed class SeriesTable
{
    // More than a day of quarter hours, so that a date column is seen to change.
    private const int SampleRows = 100;

    private SeriesTable(Sheet sheet, SheetRow header, TimeLayout layout, TableOptions options, List<string> notes)
    {
        Layout = layout;
        TimeHeader = string.Join(' ', layout.Places.Select(place => header[place].Text));
        Preamble = Preamble.Of(sheet, header, TimeHeader);

        var body = sheet.Rows.FindAll(row => row.Line > header.Line);
        var first = body.FindIndex(row => layout.DateOf(sheet, row) is not null);
        var last = body.FindLastIndex(row => layout.DateOf(sheet, row) is not null);
        List<SheetRow> around = [.. body[..first], .. body[(last + 1)..]];
        if (around.Count > 0)
        {
            notes.Add($"left out {sheet.LinesOf(around)}, around the readings and with no date.");
        }

        Table = new HeadedTable(
            sheet with
            {
                Rows = body[first..(last + 1)],
            },
            WithUnits(header, body[..first]),
            [],
            [],
            options
        );
        TimeColumn = layout.Places.Select(Table.ClaimText).ToList()[0];
    }

    public HeadedTable Table { get; }

    public TimeLayout Layout { get; }

    public Preamble Preamble { get; }

    /// <summary>The first of the times' columns.</summary>
    public Column TimeColumn { get; }

    /// <summary>The headers of all of them.</summary>
    public string TimeHeader { get; }

    public bool IsInUtc => (Clocks.Named(TimeHeader) ?? Preamble.Zone) is { } zone && Clocks.IsUtc(zone);

    public static SeriesTable Open(
        InputFile file,
        IReadOnlyList<string>? timeColumns,
        bool prefersUtc,
        string option,
        List<string> notes
    )
    {
        var sheets = Sheet.ReadAll(file.Path, file.Options);
        var found = sheets.Select(sheet => Find(sheet, timeColumns, prefersUtc)).OfType<Found>().ToList();
        if (found.Count == 0)
        {
            var widest = sheets
                .SelectMany(sheet => sheet.Rows.Take(Sheet.MostRowsAboveHeader))
                .MaxBy(row => row.Cells.Length);
            throw new InputException(
                file.Path,
                widest is null
                    ? "The file is empty. Add a header and the readings."
                    : $"No column under a header holds dates with times, nor are there a date and an hour, or month, day and hour. {HeaderSearch.Show(widest)} "
                        + $"Name the time's columns with {option}-time-column, or write the times as in 2024-03-31 17:00."
            );
        }

        var (whole, header, layout) = found[0];
        return new SeriesTable(
            found.Count == 1 ? whole : Joined(found, file.Path, notes),
            header,
            layout,
            file.Options,
            notes
        );
    }

    /// <summary>Some operators give each month a sheet.</summary>
    private static Sheet Joined(List<Found> sheets, string path, List<string> notes)
    {
        var (first, header, layout) = sheets[0];
        var firstDates = sheets.Select(one =>
            one.Sheet.Rows.Select(row => layout.DateOf(one.Sheet, row)).FirstOrDefault(date => date is not null)
        );
        if (
            sheets.Exists(one => !one.Header.Cells.SequenceEqual(header.Cells))
            || firstDates.Distinct().Count() < sheets.Count
        )
        {
            throw new InputException(
                first.Name,
                $"It fits, but so does {sheets[1].Sheet.Name}. Name the sheet after the file, as in book.xlsx#Sheet1."
            );
        }

        notes.Add(
            Invariant(
                $"its {sheets.Count} sheets have the same header and other dates; read as one, with their lines counted on."
            )
        );
        List<SheetRow> rows = [.. first.Rows];
        foreach (var (sheet, own, _) in sheets.Skip(1))
        {
            var before = rows[^1].Line - own.Line;
            rows.AddRange(
                sheet.Rows.Where(row => row.Line > own.Line).Select(row => row with { Line = before + row.Line })
            );
        }

        return first with
        {
            Name = path,
            Rows = rows,
        };
    }

    /// <summary>The header is the last row without a time before the times begin, or the one before that if the last holds units.</summary>
    private static Found? Find(Sheet sheet, IReadOnlyList<string>? timeColumns, bool prefersUtc)
    {
        var rows = sheet.Rows;
        for (var k = 0; k < Math.Min(rows.Count - 1, Sheet.MostRowsAboveHeader); k++)
        {
            var sample = rows.GetRange(k + 1, Math.Min(SampleRows, rows.Count - k - 1));
            if (TimeLayout.Find(sheet, rows[k], sample, timeColumns, prefersUtc) is not { } layout)
            {
                continue;
            }

            if (layout.DateOf(sheet, rows[k]) is not null)
            {
                return null;
            }

            var beginsNext = layout.DateOf(sheet, sample[0]) is not null;
            var beginsAfterUnits =
                sample.Count > 1
                && layout.DateOf(sheet, sample[1]) is not null
                && HoldsUnits(sample[0], rows[k], layout);
            if (rows[k].Cells.Length > 1 && (beginsNext || beginsAfterUnits))
            {
                return new Found(sheet, rows[k], layout);
            }
        }

        return null;
    }

    private static bool HoldsUnits(SheetRow row, SheetRow header, TimeLayout layout)
    {
        var isUnderNames =
            row.Cells.Length <= header.Cells.Length && layout.Places.All(place => !header[place].IsEmpty);
        var namesNoTime = row[layout.Places[0]].Text is "" or "-" or ['[' or '(', ..];
        return isUnderNames
            && namesNoTime
            && !header[0].Text.StartsWith('#')
            && !row.Cells.Any(NumberReader.LooksLikeOne);
    }

    private static SheetRow WithUnits(SheetRow header, List<SheetRow> between)
    {
        return between is [var units] ? header with { Cells = [.. header.Cells.Select(WithUnit)] } : header;

        Cell WithUnit(Cell name, int place) =>
            between[0][place].IsEmpty
                ? name
                : new Cell($"{name.Text} ({between[0][place].Text.Trim('[', ']', '(', ')')})");
    }

    private sealed record Found(Sheet Sheet, SheetRow Header, TimeLayout Layout);
}
