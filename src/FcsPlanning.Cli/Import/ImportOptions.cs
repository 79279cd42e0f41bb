namespace FcsPlanning.Cli;

/// <summary>The options that say how input files are written.</summary>
internal sealed class ImportOptions
{
    private readonly Option<string?> encoding = new("--encoding")
    {
        Description = "The encoding of tables that are not Unicode, such as windows-1252.",
        HelpName = "NAME",
    };
    private readonly Option<string> decimalMark = new Option<string>("--decimal")
    {
        Description = "The decimal mark, where the numbers do not show it.",
    }.AcceptOnlyFromAmong("point", "comma");
    private readonly Option<string> dates = new Option<string>("--dates")
    {
        Description = "The order of day and month, where the dates do not show it.",
    }.AcceptOnlyFromAmong("day-first", "month-first");
    private readonly Option<string> unit = new Option<string>("--length-unit")
    {
        Description = "The unit of lengths whose file names none.",
    }.AcceptOnlyFromAmong("km", "miles", "metres", "feet");
    private readonly List<Option<string?>> files = [];
    private readonly Command command;

    public ImportOptions(Command command)
    {
        this.command = command;
        Array.ForEach<Option>([unit, encoding, decimalMark, dates], command.Add);
    }

    public static bool IsTntp(string path) =>
        path.EndsWith(".tntp", StringComparison.OrdinalIgnoreCase)
        || path.EndsWith(".tntp.txt", StringComparison.OrdinalIgnoreCase);

    /// <summary>Adds an option that names an input file.</summary>
    public Option<string?> Add(string name, string description)
    {
        files.Add(new Option<string?>(name) { Description = description, HelpName = "FILE" });
        command.Add(files[^1]);
        return files[^1];
    }

    public Option<T> Add<T>(Option<T> option)
    {
        command.Add(option);
        return option;
    }

    public string[] Paths(ParseResult line) => [.. files.Select(file => Of(line, file)?.Path).OfType<string>()];

    /// <summary>The file that an option names, if given. A workbook's name may be followed by #Sheet.</summary>
    public (string Path, TableOptions Options)? Of(ParseResult line, Option<string?> file)
    {
        if (line.GetValue(file) is not { } name)
        {
            return null;
        }

        var mark = File.Exists(name) ? -1 : name.LastIndexOf('#');
        return (
            mark < 0 ? name : name[..mark],
            new TableOptions
            {
                Sheet = mark < 0 ? null : name[(mark + 1)..],
                Encoding = line.GetValue(encoding),
                DecimalComma = line.GetValue(decimalMark) is { } given ? given == "comma" : null,
                DayFirst = line.GetValue(dates) is { } order ? order == "day-first" : null,
                LengthUnit = line.GetValue(unit) is { } length
                    ? Enum.Parse<LengthUnit>(length, ignoreCase: true)
                    : null,
            }
        );
    }

    public static double Positive(ParseResult line, Option<double?> option, double otherwise) =>
        line.GetValue(option) switch
        {
            null => otherwise,
            > 0 and < 1e12 and var value => value,
            _ => throw new InputException(option.Name, "Give a number above 0."),
        };
}
