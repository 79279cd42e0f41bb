namespace FcsPlanning.IO;

/// <summary>One row of a series that has a value.</summary>
/// <param name="Row">The row.</param>
/// <param name="Slot">Its time.</param>
/// <param name="Parts">The value of each chosen column.</param>
internal sealed record Reading(SheetRow Row, TimeSlot Slot, double[] Parts)
{
    public double Value { get; } = Parts.Sum();
}
