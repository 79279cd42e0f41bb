namespace FcsPlanning.Reporting;

/// <summary>Speaks of money, periods and places in a case's own terms.</summary>
internal sealed class Wording(PlanningCase planning)
{
    private readonly Dictionary<string, string?> names = planning
        .Nodes.DistinctBy(node => node.Id)
        .ToDictionary(node => node.Id, node => node.Name);

    /// <summary>An amount for a sentence, with its currency.</summary>
    public string Money(double amount)
    {
        var figure = Math.Abs(amount) switch
        {
            >= 1e9 => Invariant($"{amount / 1e9:#,0.00} billion"),
            >= 1e6 => Invariant($"{amount / 1e6:0.0} million"),
            < 100 => Invariant($"{amount:0.00#}"),
            _ => Figures.Money(amount),
        };
        return $"{planning.Currency} {figure}".TrimStart();
    }

    /// <summary>The header of a column of money.</summary>
    public string InMoney(string header) => planning.Currency is null ? header : $"{header}, {planning.Currency}";

    /// <summary>A period's years, on one line.</summary>
    public string Years(int period)
    {
        var length = planning.Horizon.YearsPerPeriod;
        var first = (planning.Horizon.FirstYear ?? 1) + (period - 1) * length;
        var years = length > 1 ? Invariant($"{first}–{first + length - 1}") : Invariant($"{first}");
        if (planning.Horizon.FirstYear is not null)
        {
            return years;
        }

        return length > 1 ? $"Years\u00A0{years}" : $"Year\u00A0{years}";
    }

    /// <summary>The same within a sentence.</summary>
    public string InYears(int period) => Years(period).Replace('Y', 'y');

    /// <summary>A node's name, or else its id.</summary>
    public string Label(string node) => names.GetValueOrDefault(node) ?? node;

    /// <summary>False for a long number, which tells a reader nothing.</summary>
    public bool IsReadable(string node)
    {
        const int MostDigits = 3;
        return Label(node).Length <= MostDigits || !Label(node).All(char.IsAsciiDigit);
    }

    /// <summary>A node's name with its id.</summary>
    public string Place(string node) => Label(node) == node ? node : $"{Label(node)} ({node})";

    public string Places(IEnumerable<string> nodes) => string.Join(", ", nodes.Select(Place).DefaultIfEmpty("–"));

    public static string Count(int count, string thing) => $"{Figures.Whole(count)} {thing}{(count == 1 ? "" : "s")}";
}
