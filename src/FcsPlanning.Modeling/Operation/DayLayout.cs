namespace FcsPlanning.Modeling;

/// <summary>How much of the case a day's LP spells out.</summary>
/// <param name="Sites">The sites that have a station in it.</param>
/// <param name="Flows">The flows that have a stop variable per site and step.</param>
/// <param name="Inputs">What it takes from outside.</param>
/// <param name="IsRouted">Whether the other flows come as arrivals that a <see cref="RoutedDay"/> decides.</param>
internal sealed record DayLayout(int[] Sites, int[] Flows, Input[] Inputs, bool IsRouted)
{
    /// <summary>The pools at its sites, class by class.</summary>
    public int[] PoolsIn(Siting siting) =>
        [
            .. Enumerable
                .Range(0, siting.Classes)
                .SelectMany(number => Sites.Select(site => siting.PoolAt(site, number))),
        ];
}
