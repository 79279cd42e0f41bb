namespace FcsPlanning;

/// <summary>How uncertain adoption is modelled.</summary>
public enum Variant
{
    /// <summary>The worst distribution in a set that moves with the plan: the paper's Strategy I.</summary>
    D3R,

    /// <summary>The worst distribution in a set that ignores the stations: Strategy II.</summary>
    DR,

    /// <summary>The empirical distribution of rates that move with the plan: Strategy III.</summary>
    Sdd,
}
