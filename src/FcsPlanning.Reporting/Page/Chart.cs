using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FcsPlanning.Reporting;

/// <summary>An OxyPlot figure in the report's style.</summary>
internal sealed partial class Chart(int width, int height)
{
    // The height of a line of text, which is what an upright name needs.
    private const double PixelsPerName = 12;

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    public static readonly OxyColor Blue = OxyColor.Parse("#0072B2");
    public static readonly OxyColor Orange = OxyColor.Parse("#E69F00");
    public static readonly OxyColor Green = OxyColor.Parse("#009E73");
    public static readonly OxyColor Red = OxyColor.Parse("#D55E00");
    public static readonly OxyColor Purple = OxyColor.Parse("#CC79A7");
    public static readonly OxyColor Sky = OxyColor.Parse("#56B4E9");
    public static readonly OxyColor Grey = OxyColor.Parse("#AAB3BC");
    public static readonly OxyColor Ink = OxyColor.Parse("#1C2530");

    private readonly PlotModel plot = new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = null,
        TextColor = Ink,
        PlotAreaBorderThickness = new OxyThickness(0),
        Padding = new OxyThickness(6, 6, 14, 6),
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 2,
                LegendPadding = 4,
            },
        },
    };

    public static OxyColor Colour(int number) => new[] { Blue, Orange, Green, Purple, Sky, Red, Ink }[number % 7];

    public Chart Horizontal(string title, double step = double.NaN, double min = double.NaN, double max = double.NaN) =>
        With(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = title,
                MinimumMajorStep = double.IsNaN(step) ? 0 : step,
                Minimum = min,
                Maximum = max,
            }
        );

    public Chart Vertical(string title, double min = double.NaN, double max = double.NaN) =>
        With(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Title = title,
                Minimum = min,
                Maximum = max,
                IntervalLength = 28,
                MinimumPadding = 0.04,
                MaximumPadding = 0.04,
                MajorGridlineStyle = LineStyle.Solid,
                MajorGridlineColor = OxyColor.Parse("#E8ECEF"),
            }
        );

    /// <summary>An axis of names, at 0, 1, 2, … Where they would overlap, only some are shown.</summary>
    public Chart Categories(string title, IReadOnlyList<string> names, AxisPosition position = AxisPosition.Bottom) =>
        With(
            new LinearAxis
            {
                Position = position,
                Title = title,
                Minimum = -0.6,
                Maximum = names.Count - 0.4,
                MajorStep = 1 + Math.Floor(names.Count * PixelsPerName / width),
                Angle = position == AxisPosition.Bottom && !FitSideBySide(names) ? -90 : 0,
                LabelFormatter = at =>
                    at > -0.5 && Math.Round(at) < names.Count ? Label(names[(int)Math.Round(at)]) : "",
            }
        );

    /// <summary>Hidden axes over a window.</summary>
    public Chart Canvas(double left, double right, double bottom, double top) =>
        With(
                new LinearAxis
                {
                    Position = AxisPosition.Bottom,
                    IsAxisVisible = false,
                    Minimum = left,
                    Maximum = right,
                }
            )
            .With(
                new LinearAxis
                {
                    Position = AxisPosition.Left,
                    IsAxisVisible = false,
                    Minimum = bottom,
                    Maximum = top,
                }
            );

    /// <summary>A line; a point that is NaN breaks it.</summary>
    public void Line(
        string? title,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        double thickness = 2,
        bool dashed = false,
        bool marked = false
    )
    {
        var series = new LineSeries
        {
            Title = Label(title),
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
        };
        series.MarkerType = marked ? MarkerType.Circle : MarkerType.None;
        series.MarkerFill = colour;
        series.MinimumSegmentLength = 0.2;
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        Add(series, series.Points.Count);
    }

    public void Segments(
        string? title,
        IEnumerable<((double X, double Y) From, (double X, double Y) To)> segments,
        OxyColor colour,
        double thickness,
        bool dashed = false
    ) =>
        Line(
            title,
            segments.SelectMany(segment => new[] { segment.From, segment.To, (double.NaN, double.NaN) }),
            colour,
            thickness,
            dashed
        );

    public void Dots(
        string? title,
        IEnumerable<(double X, double Y, double Radius)> points,
        OxyColor colour,
        bool square = false
    )
    {
        var series = new ScatterSeries
        {
            Title = Label(title),
            MarkerType = square ? MarkerType.Square : MarkerType.Circle,
            MarkerFill = colour,
            MarkerStroke = OxyColors.White,
            MarkerStrokeThickness = 0.7,
        };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y, point.Radius)));
        Add(series, series.Points.Count);
    }

    public void Bars(
        string? title,
        IEnumerable<(double Left, double Right, double Bottom, double Top)> bars,
        OxyColor colour
    )
    {
        var series = new RectangleBarSeries
        {
            Title = Label(title),
            FillColor = colour,
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        foreach (var (left, right, bottom, top) in bars.Where(bar => bar.Left != bar.Right && bar.Bottom != bar.Top))
        {
            series.Items.Add(new RectangleBarItem(left, bottom, right, top));
        }

        Add(series, series.Items.Count);
    }

    /// <summary>Text to the right of a point.</summary>
    public void Note(string text, (double X, double Y) at, double right, double down = 0, double size = 11) =>
        plot.Annotations.Add(
            new TextAnnotation
            {
                Text = Label(text),
                TextPosition = new DataPoint(at.X, at.Y),
                Offset = new ScreenVector(right, down),
                FontSize = size,
                StrokeThickness = 0,
                Padding = new OxyThickness(0),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
            }
        );

    public string ToSvg(string id, string description)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextRuler()));
        svg.SetAttributeValue("viewBox", Invariant($"0 0 {width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", description);
        svg.SetAttributeValue("font-family", "Arial, Helvetica, 'Liberation Sans', sans-serif");
        foreach (var attribute in svg.Descendants().Attributes())
        {
            // Ids are shared by the whole page, and a tenth of a pixel is fine enough.
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" or "clip-path" => attribute.Value.Replace("clipPath", id + "-", StringComparison.Ordinal),
                "points" or "transform" => FineDigits().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    // OxyPlot reads ^{…} and _{…} as indices; a zero-width space stops that.
    private static string? Label(string? text) =>
        text is null
            ? null
            : Page.Printable(text.Length > 32 ? text[..31] + "…" : text)
                .Replace("{", "\u200B{", StringComparison.Ordinal);

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex FineDigits();

    private bool FitSideBySide(IReadOnlyList<string> names)
    {
        const double PixelsPerLetter = 7;
        const double ShareOfAxis = 0.85;
        var longest = names.Select(name => name.Length).DefaultIfEmpty().Max();
        return names.Count * PixelsPerLetter * (longest + 1) <= ShareOfAxis * width;
    }

    private void Add(Series series, int items)
    {
        if (items > 0)
        {
            plot.Series.Add(series);
        }
    }

    private Chart With(LinearAxis axis)
    {
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = Grey;
        axis.TicklineColor = Grey;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = 4;
        axis.StringFormat = "#,0.####";
        axis.AxisTitleDistance = 9;
        plot.Axes.Add(axis);
        return this;
    }
}
