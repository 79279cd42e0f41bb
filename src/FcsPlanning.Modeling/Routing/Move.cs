using System.Runtime.InteropServices;

namespace FcsPlanning.Modeling;

/// <summary>
/// One column of a routed day: vehicles an hour that leave some pools for others. All the bundles that could make the
/// same change share it, which is what keeps the LP small.
/// </summary>
/// <param name="key">See <see cref="KeyOf"/>.</param>
internal sealed class Move(string key)
{
    /// <summary>Every stop, the loss, the separator and the km.</summary>
    public const int LongestKey = Bundle.MostSites + 2 + KmLength;

    private const char Separator = char.MaxValue;
    private const int KmLength = sizeof(double) / sizeof(char);

    public string Key => key;

    /// <summary>Its column, while it is in the LP.</summary>
    public Variable? Column { get; set; }

    public bool IsBasic { get; set; }

    /// <summary>The vehicles that could make the change.</summary>
    public double Forward { get; set; }

    /// <summary>Those that could undo it.</summary>
    public double Backward { get; set; }

    /// <summary>What the LP has moved, and no bundle has followed yet.</summary>
    public double Pending { get; set; }

    /// <summary>
    /// The change in km, the slots that are left and those that are taken up, as characters, which a dictionary can look up without an allocation.
    /// </summary>
    public static ReadOnlySpan<char> KeyOf(Bundle bundle, ulong from, ulong to, int lostSlot, Span<char> buffer)
    {
        MemoryMarshal.Write(MemoryMarshal.AsBytes(buffer), bundle.ExtraKm(to) - bundle.ExtraKm(from));
        var length = KmLength + Write(bundle, from & ~to, lostSlot, buffer[KmLength..]);
        buffer[length++] = Separator;
        length += Write(bundle, to & ~from, lostSlot, buffer[length..]);
        return buffer[..length];
    }

    /// <summary>Each of the <see cref="Slots"/> that one vehicle changes, and by how much.</summary>
    public IEnumerable<(int Slot, double Change)> Changes(int detourSlot)
    {
        var km = MemoryMarshal.Read<double>(MemoryMarshal.AsBytes(key.AsSpan()));
        if (km != 0)
        {
            yield return (detourSlot, km);
        }

        var change = -1;
        foreach (var slot in key.Skip(KmLength))
        {
            if (slot == Separator)
            {
                change = 1;
            }
            else
            {
                yield return (slot, change);
            }
        }
    }

    private static int Write(Bundle bundle, ulong stops, int lostSlot, Span<char> buffer)
    {
        var length = 0;
        for (var rest = stops; rest != 0; rest &= rest - 1)
        {
            buffer[length++] = (char)bundle.FirstSlot(rest, lostSlot);
        }

        // The two directions of a road pass the same sites in opposite orders.
        buffer[..length].Sort();
        return length;
    }
}
