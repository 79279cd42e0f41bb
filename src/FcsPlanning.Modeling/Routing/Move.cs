namespace FcsPlanning.Modeling;

/// <summary>
/// One column of a routed day: vehicles an hour that leave some sites for others. All the bundles that could make the
/// same change share it, which is what keeps the LP small.
/// </summary>
/// <param name="key">See <see cref="KeyOf"/>.</param>
internal sealed class Move(string key)
{
    private const char Separator = char.MaxValue;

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

    /// <summary>Each site with the change in its arrivals. The site past the last stands for lost trips.</summary>
    public IEnumerable<(int Site, int Change)> Changes
    {
        get
        {
            var change = -1;
            foreach (var site in key)
            {
                if (site == Separator)
                {
                    change = 1;
                }
                else
                {
                    yield return (site, change);
                }
            }
        }
    }

    /// <summary>The sites that are left and those that are taken up, as characters, which a dictionary can look up without an allocation.</summary>
    public static ReadOnlySpan<char> KeyOf(Bundle bundle, ulong from, ulong to, int lostSite, Span<char> buffer)
    {
        var length = Write(bundle, from & ~to, lostSite, buffer);
        buffer[length++] = Separator;
        length += Write(bundle, to & ~from, lostSite, buffer[length..]);
        return buffer[..length];
    }

    private static int Write(Bundle bundle, ulong stops, int lostSite, Span<char> buffer)
    {
        var length = 0;
        for (var rest = stops; rest != 0; rest &= rest - 1)
        {
            buffer[length++] = (char)bundle.FirstSite(rest, lostSite);
        }

        // The two directions of a road pass the same sites in opposite orders.
        buffer[..length].Sort();
        return length;
    }
}
