namespace FcsPlanning.Solvers;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>Solved, within the gap asked for.</summary>
    Optimal,

    /// <summary>No point meets all constraints.</summary>
    Infeasible,

    /// <summary>The objective falls without end.</summary>
    Unbounded,

    /// <summary>Stopped by a time or node limit, with or without a solution.</summary>
    Limit,

    /// <summary>Stopped by the cancellation token, with or without a solution.</summary>
    Cancelled,

    /// <summary>The solver ran into numerical trouble and its answer cannot be trusted.</summary>
    Failed,
}
