using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;

namespace FcsPlanning.Reporting;

/// <summary>Cuts a backdrop down to the surroundings of the roads, and to the detail that a map of them can show.</summary>
internal static class Outlines
{
    // As shares of the roads' extent: how far the backdrop goes beyond them, and the smallest bend that is kept.
    private const double Surroundings = 1.5;
    private const double Detail = 4e-4;

    /// <exception cref="InputException">The backdrop cannot be placed.</exception>
    public static List<MapOutline> Of(IO.Backdrop backdrop, RoadLayout layout)
    {
        if (layout.KmPerDegree is not var (east, north))
        {
            throw new InputException(
                "--background",
                "The case's nodes have no longitude and latitude to place it by. Add them, or leave it out."
            );
        }

        var roads = new Envelope(layout.Nodes.Values.Select(place => new Coordinate(place.X, place.Y)));
        var extent = Math.Max(1, roads.MaxExtent);
        var near = Grown(roads, 0.1 * extent);
        var window = Grown(roads, Surroundings * extent);
        var toKm = AffineTransformation.ScaleInstance(east, north);
        List<MapOutline> outlines = [];
        foreach (var (name, shape) in backdrop.Shapes)
        {
            var placed = toKm.Transform(shape);
            if (!placed.EnvelopeInternal.Intersects(window.EnvelopeInternal))
            {
                continue;
            }

            var simple = GeometryFixer.Fix(DouglasPeuckerSimplifier.Simplify(placed, Detail * extent));
            var parts = Enumerable.Range(0, simple.NumGeometries).Select(simple.GetGeometryN);
            var visible = simple.Factory.BuildGeometry(
                parts.Select(part => part.Intersection(window)).Where(part => !part.IsEmpty)
            );
            if (!visible.IsEmpty)
            {
                outlines.Add(OutlineOf(name, visible, near));
            }
        }

        return outlines.Count > 0
            ? outlines
            : throw new InputException(
                "--background",
                "None of its shapes lies near the roads. Check that its coordinates are longitude and latitude."
            );
    }

    private static Geometry Grown(Envelope box, double margin)
    {
        var grown = box.Copy();
        grown.ExpandBy(margin);
        return GeometryFactory.Default.ToGeometry(grown);
    }

    /// <summary>The name goes into the part that is in the first view, if there is one.</summary>
    private static MapOutline OutlineOf(string? name, Geometry shape, Geometry firstView)
    {
        var largest = Enumerable.Range(0, shape.NumGeometries).Select(shape.GetGeometryN).MaxBy(part => part.Area)!;
        var inView = largest is GeometryCollection ? largest : largest.Intersection(firstView);
        var anchor = (inView.IsEmpty ? largest : inView).InteriorPoint;
        var courses = LinearComponentExtracter
            .GetLines(shape)
            .Select(line => Courses.Of(line.Coordinates.Select(place => (place.X, place.Y))));
        return new MapOutline(
            name,
            shape.Dimension == Dimension.Surface,
            [.. courses],
            Courses.Rounded(anchor.X),
            Courses.Rounded(anchor.Y)
        );
    }
}
