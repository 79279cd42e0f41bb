namespace FcsPlanning.Cli;

/// <summary>The options of <c>import</c> that say how any table is read.</summary>
internal static class TableImportOptions
{
    public static Setting<TableOptions> AddTables(OptionSet options)
    {
        var unit = options.AddChoice(
            "--length-unit",
            "The unit of lengths whose file names none.",
            "km",
            "miles",
            "metres",
            "feet"
        );
        var encoding = options.Add<string?>(
            "--encoding",
            "NAME",
            "The encoding of tables that are not Unicode, such as windows-1252."
        );
        var decimalMark = options.AddChoice(
            "--decimal",
            "The decimal mark, where the numbers do not show it.",
            "point",
            "comma"
        );
        var dates = options.AddChoice(
            "--dates",
            "The order of day and month, where the dates do not show it.",
            "day-first",
            "month-first"
        );
        var power = options.AddChoice("--power-unit", "The unit of powers whose header names none.", "kw", "mw");
        var impedance = options.AddChoice(
            "--impedance-unit",
            "The unit of impedances whose header names none.",
            "ohm",
            "ohm-per-km",
            "pu"
        );
        var baseMva = options.Add<double?>("--base-mva", "MVA", "The base of impedances that are per unit.");
        var crs = options.Add<string?>(
            "--crs",
            "EPSG:N",
            "The coordinate system of files that name none; or a .prj file."
        );
        var columns = options.Add<string[]?>(
            "--column",
            "MEANING=HEADER",
            "Reads a header of any table as another, as in \"length (km)=Strecke\". Give it once for each."
        );
        return line => new TableOptions
        {
            PowerUnit = PowerUnitOf(power(line)),
            ImpedanceUnit = impedance(line) switch
            {
                null => null,
                "ohm" => ImpedanceUnit.Ohm,
                "pu" => ImpedanceUnit.PerUnit,
                _ => ImpedanceUnit.OhmPerKm,
            },
            BaseMva = baseMva(line),
            Crs = crs(line),
            Maps = new MapFormats(),
            ReadAs = (columns(line) ?? [])
                .Select(text => OptionSet.PairOf(text, "--column"))
                .DistinctBy(pair => pair.Right)
                .ToDictionary(pair => pair.Right, pair => pair.Left),
            LengthUnit = unit(line) is { } length ? Enum.Parse<LengthUnit>(length, ignoreCase: true) : null,
            Encoding = encoding(line),
            DecimalComma = decimalMark(line) is { } mark ? mark == "comma" : null,
            DayFirst = dates(line) is { } order ? order == "day-first" : null,
        };
    }

    public static PowerUnit? PowerUnitOf(string? name) =>
        name switch
        {
            null => null,
            "kw" or "kwh" => PowerUnit.Kw,
            _ => PowerUnit.Mw,
        };
}
