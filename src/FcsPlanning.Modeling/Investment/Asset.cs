namespace FcsPlanning.Modeling;

/// <summary>A kind of thing to invest in at one place. Its stock never shrinks, pays rent, and is part of the plan.</summary>
/// <param name="Name">What it is, such as <c>wind</c>.</param>
/// <param name="Place">Where it stands: a site, a bus or any other label.</param>
/// <param name="Price">The price of one unit.</param>
/// <param name="LifeYears">The years over which it is paid off.</param>
/// <param name="Max">The most units that may stand.</param>
public sealed record Asset(string Name, string Place, double Price, double LifeYears, double Max)
{
    /// <summary>Whether it comes in whole units.</summary>
    public bool IsInteger { get; init; }

    /// <summary>The units that already stand, and pay no rent.</summary>
    public double Existing { get; init; }
}

/// <summary>An asset with its column of the first stage in each period. Periods count from 0.</summary>
/// <param name="Asset">The asset.</param>
/// <param name="Variables">By period.</param>
/// <param name="Scale">The units of the asset that one unit of a variable stands for.</param>
public sealed record AssetStock(Asset Asset, ImmutableArray<Variable> Variables, double Scale)
{
    internal LinearExpression this[int period] => Scale * Variables[period];

    /// <summary>How much stands at a point of the first stage, in the asset's own unit.</summary>
    public double AmountAt(double[] point, int period)
    {
        ArgumentNullException.ThrowIfNull(point);
        return Scale * point[Variables[period].Index];
    }
}
