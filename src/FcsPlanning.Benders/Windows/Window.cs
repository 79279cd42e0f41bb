namespace FcsPlanning.Benders;

/// <summary>Consecutive steps of one subproblem that the master keeps whole, as in partial Benders decomposition. They may run past midnight.</summary>
internal sealed record Window(SubproblemId Subproblem, int First, int Length);
