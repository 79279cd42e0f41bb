using System.Buffers.Binary;
using ProtoBuf;

namespace FcsPlanning.Maps;

/// <summary>Walks a PBF file's blocks by their stated sizes. The reader takes a file that is cut short for one that has ended.</summary>
internal static class PbfBlocks
{
    // The format's own limits.
    private const int MostHeaderBytes = 64 << 10;
    private const int MostBlockBytes = 32 << 20;

    /// <summary>Leaves the file at its start.</summary>
    /// <exception cref="InputException">The blocks do not end where the file does.</exception>
    public static void Check(FileStream file, string path)
    {
        var prefix = new byte[sizeof(int)];
        while (file.Position < file.Length)
        {
            file.ReadExactly(prefix);
            var length = BinaryPrimitives.ReadInt32BigEndian(prefix);
            var header = new byte[Checked(length, MostHeaderBytes)];
            file.ReadExactly(header);
            file.Seek(
                Checked(Serializer.Deserialize<BlockHeader>(header.AsSpan()).DataSize, MostBlockBytes),
                SeekOrigin.Current
            );
        }

        file.Position = 0;

        int Checked(int size, int most) =>
            size > 0 && size <= Math.Min(most, file.Length - file.Position)
                ? size
                : throw new InputException(
                    path,
                    Invariant(
                        $"It is cut short or damaged at byte {file.Position:N0}, or is no PBF file. Download it again."
                    )
                );
    }

    [ProtoContract]
    private sealed class BlockHeader
    {
        [ProtoMember(3)]
        public int DataSize { get; set; }
    }
}
