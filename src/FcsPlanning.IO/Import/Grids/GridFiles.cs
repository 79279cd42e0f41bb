using System.Text.Json;

namespace FcsPlanning.IO;

/// <summary>Tells the kinds of grid file apart: a MATPOWER case, pandapower's JSON, or a folder or workbook of a tool's tables.</summary>
internal static class GridFiles
{
    public static GridReading Read(InputFile file, MatpowerOptions matpower, double? baseKv)
    {
        var (path, options) = file;
        if (Directory.Exists(path))
        {
            return FromTables(path, name => SheetsIn(path, name, options), options, matpower, baseKv);
        }

        var bytes = TextFile.ReadBytes(path);
        if (Workbook.Is(bytes))
        {
            var sheets = Workbook.Read(bytes, path, wanted: null);
            return FromTables(path, name => sheets.FindAll(sheet => sheet.Title == name), options, matpower, baseKv);
        }

        var text = TextFile.Decode(bytes, path, "iso-8859-1", "Save it as UTF-8.");
        if (text.AsSpan().TrimStart().StartsWith('{'))
        {
            return FromJson(text, path);
        }

        var (grid, notes) = Matpower.Parse(text, path, matpower);
        return new GridReading(grid, notes, []);
    }

    public static GridReading FromJson(string text, string path)
    {
        const string Repair =
            "Save the network with pandapower's to_json, or give its tables with --buses and --lines.";
        using var document = GeoJson.Parse(text, path);
        var net = document.RootElement.Child("_object") is { ValueKind: JsonValueKind.Object } inner
            ? inner
            : document.RootElement;
        var frames = (string name) => FrameOf(net.Child(name), $"{path}, table '{name}'");
        return frames("bus").Count > 0
            ? new Pandapower(
                path,
                frames,
                net.Child("f_hz") is { ValueKind: JsonValueKind.Number } hz ? hz.GetDouble() : null
            ).Read()
            : throw new InputException(
                path,
                $"It is JSON and not MATPOWER, and holds no buses of a pandapower network. {Repair}"
            );
    }

    private static List<Sheet> SheetsIn(string folder, string name, TableOptions options)
    {
        var path = Path.Combine(folder, name + ".csv");
        return File.Exists(path) ? Sheet.ReadAll(path, options) : [];
    }

    private static GridReading FromTables(
        string path,
        Func<string, List<Sheet>> sheets,
        TableOptions options,
        MatpowerOptions matpower,
        double? baseKv
    )
    {
        if (MatpowerTables.TryOpen(sheets("bus"), sheets("branch"), sheets("gen"), options, baseKv) is { } tables)
        {
            return tables.Read(matpower);
        }

        var frames = (string name) => sheets(name) is [var sheet, ..] ? new Frame(sheet, options) : Frame.Empty;
        if (frames("bus").Headers.Contains("vn_kv"))
        {
            var hertz = frames("parameters").Read(row => row.Optional("f_hz")).FirstOrDefault();
            return new Pandapower(path, frames, hertz).Read();
        }

        return frames("buses").Count > 0
            ? new PyPsa(path, frames).Read()
            : throw new InputException(
                path,
                "It holds neither pandapower's tables (bus, line, …), PyPSA's (buses, lines, …) nor MATPOWER's (bus, branch). Give tables of your own with --buses and --lines."
            );
    }

    /// <summary>A data frame is stored as JSON within a string, with its columns, its index and its rows.</summary>
    private static Frame FrameOf(JsonElement stored, string name)
    {
        if (stored.Child("_object") is not { ValueKind: JsonValueKind.String } text)
        {
            return Frame.Empty;
        }

        using var document = GeoJson.Parse(GeoJson.CellOf(text).Text, name);
        var frame = document.RootElement;
        var ids = frame.Child("index").Items().ToList();
        var data = frame.Child("data").Items().ToList();
        if (ids.Count != data.Count || frame.Child("columns").ValueKind != JsonValueKind.Array)
        {
            throw new InputException(
                name,
                "It is not a table of columns, index and data. Save the network again with pandapower's to_json."
            );
        }

        var header = new SheetRow(0, [Cell.Of("index"), .. frame.Child("columns").Items().Select(GeoJson.CellOf)]);
        var rows = data.Select(
            (row, k) => new SheetRow(k + 1, [GeoJson.CellOf(ids[k]), .. row.Items().Select(GeoJson.CellOf)])
        );
        return new Frame(Sheet.Gather(name, rows.Prepend(header)), new TableOptions());
    }
}
