using OxyPlot;

namespace FcsPlanning.Reporting;

/// <summary>Tells OxyPlot how much room a text needs. The reader's font is unknown, so this allows for a wide one. It draws nothing.</summary>
internal sealed class TextRuler : RenderContextBase
{
    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * text.Sum(WidthInEm), 1.15 * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();

    private static double WidthInEm(char letter) =>
        letter switch
        {
            ' ' or ',' or '.' or 'i' or 'j' or 'l' => 0.32,
            'f' or 'r' or 't' or '(' or ')' or '-' => 0.42,
            'm' or 'w' or 'M' or 'W' or '%' or '…' or >= '\u2E80' => 1,
            _ => char.IsUpper(letter) ? 0.74 : 0.64,
        };
}
