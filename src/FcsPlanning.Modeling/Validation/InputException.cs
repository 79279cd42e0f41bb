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

    private static string Describe(IReadOnlyList<Fault> faults) =>
        faults.Count == 1
            ? faults[0].ToString()
            : $"{faults.Count} faults:\n"
                + string.Join('\n', faults.Take(MostShown).Select(fault => $"  {fault}"))
                + (faults.Count > MostShown ? $"\n  and {faults.Count - MostShown} more" : "");
}

/// <summary>No plan exists, none was found in time, or the plan to evaluate is not allowed because its ambiguity set is empty.</summary>
public sealed class NoPlanException(string message) : Exception(message);
