namespace FcsPlanning.Modeling;

/// <summary>One thing that is wrong with an input.</summary>
/// <param name="Item">The field, trip, line or place in a file.</param>
/// <param name="Message">What is wrong, and how to repair it.</param>
public sealed record Fault(string Item, string Message)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Item}: {Message}";
}

/// <summary>A case, plan, file or option cannot be used as it is. Lists all faults that were found.</summary>
public sealed class InputException : Exception
{
    private const int MostShown = 100;

    /// <summary>Several faults.</summary>
    public InputException(IReadOnlyList<Fault> faults)
        : base(Describe(faults)) => Faults = faults;

    /// <summary>One fault.</summary>
    public InputException(string item, string message)
        : this([new Fault(item, message)]) { }

    /// <summary>The faults; the message shows the first hundred.</summary>
    public IReadOnlyList<Fault> Faults { get; }

    /// <summary>Whether all that is wrong is that every plan has an empty ambiguity set, which wider tolerances may mend.</summary>
    public bool IsOnlyEmptySets => Faults.All(fault => fault.Item == AmbiguityCheck.Item);

    private static string Describe(IReadOnlyList<Fault> faults)
    {
        ArgumentNullException.ThrowIfNull(faults);
        if (faults.Count == 1)
        {
            return faults[0].ToString();
        }

        var shown = string.Concat(faults.Take(MostShown).Select(fault => $"\n  {fault}"));
        var more = faults.Count > MostShown ? $"\n  and {faults.Count - MostShown} more" : "";
        return $"{faults.Count} faults:{shown}{more}";
    }
}

/// <summary>No plan exists, none was found in time, or the plan to evaluate is not allowed because its ambiguity set is empty.</summary>
public sealed class NoPlanException(string message) : Exception(message)
{
    /// <summary>Whether it is proven, with no assumption, that no plan exists, or none within <see cref="SolveSettings.Threshold"/>.</summary>
    public bool IsProven { get; init; }
}
