namespace FcsPlanning.IO;

/// <summary>What was read, and all that had to be assumed or left out on the way.</summary>
/// <param name="Value">What was read.</param>
/// <param name="Notes">One sentence per assumption or omission. Show them to the user.</param>
public sealed record Imported<T>(T Value, IReadOnlyList<string> Notes);

/// <summary>A unit of length.</summary>
public enum LengthUnit
{
    /// <summary>Kilometres.</summary>
    Km,

    /// <summary>International miles.</summary>
    Miles,

    /// <summary>Metres.</summary>
    Metres,

    /// <summary>International feet.</summary>
    Feet,
}

/// <summary>Kilometres per unit.</summary>
internal static class Lengths
{
    public static double KmIn(LengthUnit unit) =>
        unit switch
        {
            LengthUnit.Miles => 1.609344,
            LengthUnit.Metres => 0.001,
            LengthUnit.Feet => 0.0003048,
            _ => 1,
        };
}
