namespace FcsPlanning.IO;

/// <summary>A file to import, and how to read it if it is a table.</summary>
internal sealed record InputFile(string Path, TableOptions Options)
{
    public bool IsTntp => EndsWith(".tntp") || EndsWith(".tntp.txt");

    /// <summary>A workbook's name may be followed by #Sheet.</summary>
    public static InputFile Named(string name, TableOptions options)
    {
        var mark = File.Exists(name) ? -1 : name.LastIndexOf('#');
        return mark < 0
            ? new InputFile(name, options)
            : new InputFile(name[..mark], options with { Sheet = name[(mark + 1)..] });
    }

    public bool EndsWith(string extension) => Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}

/// <summary>One import under way: what was asked for, and what has been assumed or left out so far.</summary>
internal sealed class ImportRun(CaseImport request)
{
    private const double LargestSetting = 1e12;

    public CaseImport Request => request;

    public List<string> Notes { get; } = [];

    /// <summary>Where the grid's own file puts its buses.</summary>
    public IReadOnlyList<Node> BusPlaces { get; set; } = [];

    /// <summary>The node that the roads' own files give each zone.</summary>
    public Dictionary<string, string> NodeOfZone { get; set; } = [];

    /// <summary>A setting that must be above zero, if it is given.</summary>
    public static double? Positive(double? value, string option) =>
        value is null or (> 0 and < LargestSetting)
            ? value
            : throw new InputException(option, "Give a number above 0.");

    /// <summary>The first few of some names.</summary>
    public static string Some(IReadOnlyCollection<string> names)
    {
        const int MostNamed = 10;
        var more = names.Count > MostNamed ? Invariant($" and {names.Count - MostNamed:N0} more") : "";
        return string.Join(", ", names.Take(MostNamed)) + more;
    }

    public InputFile? FileOf(string? name, MapContent content = MapContent.Other, (string, string)? where = null) =>
        name is null
            ? null
            : InputFile.Named(
                name,
                request.Tables with
                {
                    MapContent = content,
                    Where = where ?? request.Tables.Where,
                }
            );

    /// <summary>Reads another file's ids as those of a network, wherever they differ only in spelling.</summary>
    public T Respell<T>(IEnumerable<string> known, string source, Func<Func<string, string>, T> read)
    {
        var spellings = new IdSpellings(request.HasExactIds ? [] : known);
        var result = read(spellings.Find);
        Notes.AddRange(spellings.Notes(source));
        return result;
    }

    public void Note(FormattableString note) => Notes.Add(Invariant(note));

    /// <summary>Keeps what a reader noted, and gives what it read.</summary>
    public T Take<T>(Imported<T> imported)
    {
        Notes.AddRange(imported.Notes);
        return imported.Value;
    }
}
