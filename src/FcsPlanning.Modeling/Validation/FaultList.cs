namespace FcsPlanning.Modeling;

/// <summary>Collects faults, so that a user sees all of them at once.</summary>
internal sealed class FaultList : List<Fault>
{
    /// <summary>Beyond this, a figure is a typing error, and solvers lose their footing.</summary>
    public const double Huge = 1e15;

    public void Add(string item, string message) => Add(new Fault(item, message));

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

    public void Positive(string item, double? value, double max = Huge)
    {
        if (value is { } number && !(number > 0 && number <= max))
        {
            Refuse(item, number, max == Huge && number <= 0 ? "above 0" : Invariant($"above 0 and at most {max:G7}"));
        }
    }

    public void Unique(string kind, IEnumerable<string> ids, string repair)
    {
        foreach (var (id, count) in ids.CountBy(id => id).Where(pair => pair.Value > 1))
        {
            Add($"{kind} '{id}'", $"It is listed {count} times. {repair}");
        }
    }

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
