namespace FcsPlanning.Reporting;

/// <summary>One large map, which the page's script draws.</summary>
internal static class MapSection
{
    public static void Write(Page page, MapData map, bool isTrue)
    {
        page.Section("Map");
        page.Map(map);
        string?[] notes =
        [
            "Drag to pan, scroll to zoom, and click a station. With the keyboard: arrows, + and −, 0 for the whole map, and Tab and Enter for stations.",
            "Roads show the vehicles, electric or not, whose trips need a charge, on their shortest routes.",
            map.Lines.Count == 0
                ? null
                : "The case does not say where grid lines run, so each is drawn between the sites that its ends feed.",
            isTrue ? null : "The nodes have no coordinates, and are laid out by the lengths of the roads.",
        ];
        page.Note(string.Join(' ', notes.OfType<string>()));
    }
}
