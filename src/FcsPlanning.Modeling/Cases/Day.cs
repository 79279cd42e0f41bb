namespace FcsPlanning.Modeling;

/// <summary>A day that stands for several of a year.</summary>
public sealed record Day
{
    /// <summary>The profile that scales the price of energy.</summary>
    public const string PriceProfile = "price";

    /// <summary>A name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>How many days it stands for.</summary>
    public required double DaysPerYear { get; init; }

    /// <summary>The length of each step.</summary>
    public double HoursPerStep { get; init; } = 1;

    /// <summary>
    /// One value per step, by name: <c>traffic</c> (share of a day's vehicles per hour), <c>solar</c> (output per kW),
    /// <c>load</c> and <c>price</c> (factors), and any that a trip, site or bus names.
    /// </summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<double>> Profiles { get; init; }

    /// <summary>The number of steps.</summary>
    [JsonIgnore]
    public int Steps => Profiles.Values.Select(profile => profile.Count).DefaultIfEmpty().Max();

    /// <summary>A profile's value in a step. A missing price is 1. Any other may be missing only where it multiplies nothing, and is 0.</summary>
    public double ValueOf(string profile, int step)
    {
        var ifMissing = profile == PriceProfile ? 1 : 0;
        return Profiles.TryGetValue(profile, out var values) ? values[step] : ifMissing;
    }
}
