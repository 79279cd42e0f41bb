namespace FcsPlanning.Modeling;

/// <summary>The places in a routed day's arrays of prices and of arrivals: one for each pool, then the km of detours, then the lost trips.</summary>
internal static class Slots
{
    /// <summary>How many there are beyond the pools.</summary>
    public const int BeyondPools = 2;

    public static Index DetourKm => ^2;

    public static Index Lost => ^1;
}
