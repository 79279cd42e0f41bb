using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FcsPlanning.Benchmarks;

/// <summary>Draws the ladder: time against size, with a cross above the time limit wherever an engine missed the gap.</summary>
internal static class LadderPlot
{
    private const double Width = 720;
    private const double Height = 400;

    // Each engine's crosses lie this factor above the last one's, so that none hides another.
    private const double CrossSpacing = 1.25;

    // Okabe and Ito's, which colour-blind readers can tell apart.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7"];

    public static void Save(List<Climb> climbs, double limit, string path)
    {
        var plot = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "sans-serif",
            DefaultFontSize = 13,
        };
        plot.Legends.Add(
            new Legend
            {
                LegendPosition = LegendPosition.BottomRight,
                LegendLineSpacing = 6,
                LegendPadding = 20,
            }
        );
        plot.Axes.Add(AxisOf(AxisPosition.Bottom, "Stop variables in all operating LPs"));
        plot.Axes.Add(AxisOf(AxisPosition.Left, $"Seconds to a gap of {Ladder.CoarseGap * 100}% (×: not reached)"));
        foreach (var (k, engine) in climbs.GroupBy(climb => climb.Engine).Index())
        {
            var colour = OxyColor.Parse(Colours[k]);
            var reached = new LineSeries
            {
                Title = engine.Key,
                Color = colour,
                MarkerType = MarkerType.Circle,
                MarkerFill = colour,
                MarkerSize = 4,
            };
            var missed = new ScatterSeries
            {
                MarkerType = MarkerType.Cross,
                MarkerStroke = colour,
                MarkerStrokeThickness = 2,
                MarkerSize = 5,
            };
            foreach (var climb in engine)
            {
                if (climb.Seconds is { } seconds)
                {
                    reached.Points.Add(new DataPoint(climb.Stops, seconds));
                }
                else
                {
                    missed.Points.Add(new ScatterPoint(climb.Stops, limit * Math.Pow(CrossSpacing, k + 1)));
                }
            }

            plot.Series.Add(reached);
            plot.Series.Add(missed);
        }

        File.WriteAllText(path, SvgExporter.ExportToString(plot, Width, Height, isDocument: true));
    }

    // Only powers of ten get a label, since more would collide.
    private static string LabelOf(double value) =>
        Invariant($"{value:0E0}").StartsWith('1') ? Invariant($"{value:#,0.#}") : "";

    private static LogarithmicAxis AxisOf(AxisPosition position, string title) =>
        new()
        {
            Position = position,
            Title = title,
            LabelFormatter = LabelOf,
            AxisTitleDistance = 12,
            MajorGridlineStyle = LineStyle.Dot,
            MinimumPadding = 0.05,
            MaximumPadding = 0.05,
        };
}
