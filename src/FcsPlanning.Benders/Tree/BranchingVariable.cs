namespace FcsPlanning.Benders;

internal enum VariableKind
{
    /// <summary>A station, a line upgrade, or any other integer column but chargers.</summary>
    Siting,

    /// <summary>The stations at some sites in one period.</summary>
    StationCount,

    /// <summary>All chargers of one period.</summary>
    ChargerTotal,

    /// <summary>The chargers at one site.</summary>
    Chargers,
}

/// <summary>A whole number to branch on: one integer column, or a sum of them.</summary>
/// <param name="Kind">What it counts.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Price">The objective's mean coefficient on them, above zero.</param>
internal sealed record BranchingVariable(VariableKind Kind, int[] Columns, double Price)
{
    public double ValueAt(double[] values)
    {
        var sum = 0.0;
        foreach (var column in Columns)
        {
            sum += values[column];
        }

        return sum;
    }
}

/// <summary>A branching variable whose value is not whole.</summary>
internal readonly record struct Fraction(int Variable, double Value)
{
    /// <summary>What lies past the whole number below.</summary>
    public double Part => Value - Math.Floor(Value);
}
