using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;

namespace FcsPlanning.Maps;

/// <summary>Reads a Shapefile, with the <c>.dbf</c>, <c>.prj</c> and <c>.cpg</c> beside it.</summary>
internal static class Shapefiles
{
    static Shapefiles() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static MapLayer Read(MapRequest request)
    {
        var path = request.Path;
        if (!File.Exists(Path.ChangeExtension(path, ".dbf")))
        {
            throw new InputException(
                path,
                "Its .dbf file, which holds its fields, is not beside it. Copy all the files of that name."
            );
        }

        CheckRecords(path);
        var options = new ShapefileReaderOptions
        {
            Encoding = request.Encoding is null ? null : Encoding.GetEncoding(request.Encoding),
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
        };
        using var reader = Shapefile.OpenRead(path, options);
        if (reader.RecordCount > MapLayer.MostFeatures)
        {
            throw MapLayer.TooLarge(path);
        }

        var features = reader.Select(feature => new MapFeature(
            feature.Geometry,
            [
                .. feature
                    .Attributes.GetNames()
                    .Select(name => KeyValuePair.Create(name, (object?)feature.Attributes[name])),
            ]
        ));
        var hasSystem = !string.IsNullOrWhiteSpace(reader.Projection);
        return new MapLayer([.. features], hasSystem ? reader.Projection : null)
        {
            Notes = hasSystem
                ? []
                : ["it has no .prj file; assumed to be in degrees where its coordinates allow that (--crs)."],
        };
    }

    /// <summary>The reader believes each record's counts, and a damaged one sends it through billions of points.</summary>
    private static void CheckRecords(string path)
    {
        // In bytes. A line or a polygon has its type and its box before its counts of parts and of points.
        const int FileHeader = 100;
        const int RecordHeader = 8;
        const int Counts = 36;
        const int BytesPerPoint = 16;

        using var file = new BinaryReader(File.OpenRead(path));
        var stream = file.BaseStream;
        stream.Position = FileHeader;
        while (stream.Position < stream.Length)
        {
            var start = stream.Position;
            var length = 2L * BinaryPrimitives.ReadInt32BigEndian(file.ReadBytes(RecordHeader).AsSpan(sizeof(int)));
            if (
                length < sizeof(int)
                || length > stream.Length - stream.Position
                || !FitsItsCounts(file.ReadBytes((int)length))
            )
            {
                throw new InputException(
                    path,
                    Invariant($"It is cut short or damaged at byte {start:N0}. Download or export it again.")
                );
            }
        }

        static bool FitsItsCounts(byte[] record)
        {
            if (record.Length < Counts + 2 * sizeof(int))
            {
                return true;
            }

            // A set of points has only one count.
            var isPoints = record[0] % 10 == 8;
            var first = BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(Counts));
            var points = isPoints
                ? first
                : BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(Counts + sizeof(int)));
            var starts = Enumerable
                .Range(0, isPoints ? 0 : (int)Math.Min(first, (record.Length - Counts) / sizeof(int) - 2))
                .Select(part =>
                    BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(Counts + (2 + part) * sizeof(int)))
                );
            return first <= points
                && (long)BytesPerPoint * points <= record.Length
                && starts.All(start => start < points);
        }
    }
}
