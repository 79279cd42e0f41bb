namespace FcsPlanning.Benders;

/// <summary>
/// A master's basis, told by what its rows and columns stand for. Any thread's master can start from it later, whichever windows
/// and lazy rows it holds by then. Immutable.
/// </summary>
/// <param name="Core">The first stage and the worst cases.</param>
/// <param name="Windows">Each window that the master held.</param>
/// <param name="Cuts">The cuts that were nonbasic.</param>
/// <param name="Distributions">The distributions whose rows were nonbasic.</param>
internal sealed record WarmStart(
    BlockBasis Core,
    Dictionary<Window, BlockBasis> Windows,
    (Cut Cut, int Status)[] Cuts,
    (Distribution Distribution, int Status)[] Distributions
);

/// <summary>The statuses in one block. They are bytes, since every open node may hold some.</summary>
/// <param name="Columns">By column.</param>
/// <param name="Rows">By row that is always there.</param>
/// <param name="Bounds">By moving bound; basic for one that was not in the LP.</param>
internal sealed record BlockBasis(byte[] Columns, byte[] Rows, byte[] Bounds);

/// <summary>A part of a master that is laid out alike in every master: the core, or one window.</summary>
internal sealed record MasterBlock(Range Columns, Row[] Rows, MovingBound[] Bounds);
