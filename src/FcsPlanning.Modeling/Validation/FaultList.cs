namespace FcsPlanning.Modeling;

/// <summary>Collects faults, so that a user sees all of them at once.</summary>
public sealed class FaultList : System.Collections.ObjectModel.Collection<Fault>
{
    /// <summary>Beyond this, a figure is a typing error, and solvers lose their footing.</summary>
    public const double Huge = 1e15;

    /// <summary>Notes what is wrong with an item, and how to repair it.</summary>
    public void Add(string item, string message) => Add(new Fault(item, message));

    /// <summary>Notes a value that is given and lies outside a range.</summary>
    public void Within(string item, double? value, double min, double max = Huge)
    {
        if (value is { } number && !(number >= min && number <= max))
        {
            Refuse(
                item,
                number,
                max == Huge && number < min ? Invariant($"of at least {min}") : Invariant($"from {min:G7} to {max:G7}")
            );
        }
    }

    /// <summary>Notes a value that is given and is not above zero, or is too large.</summary>
    public void Positive(string item, double? value, double max = Huge)
    {
        if (value is { } number && !(number > 0 && number <= max))
        {
            Refuse(item, number, max == Huge && number <= 0 ? "above 0" : Invariant($"above 0 and at most {max:G7}"));
        }
    }

    /// <summary>Notes each id that is listed more than once.</summary>
    public void Unique(string kind, IEnumerable<string> ids, string repair)
    {
        foreach (var (id, count) in ids.CountBy(id => id).Where(pair => pair.Value > 1))
        {
            Add($"{kind} '{id}'", $"It is listed {count} times. {repair}");
        }
    }

    /// <summary>Ends the check.</summary>
    /// <exception cref="InputException">There is a fault.</exception>
    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new InputException([.. this.Distinct()]);
        }
    }

    private void Refuse(string item, double value, string range) =>
        Add(item, Invariant($"{value} is out of range. Give a value {range}."));
}
