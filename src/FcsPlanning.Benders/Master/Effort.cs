namespace FcsPlanning.Benders;

/// <summary>Work, counted from sizes and pivots in rough milliseconds. Unlike time it is the same on every run, so it may steer the search.</summary>
internal static class Effort
{
    // Fitted to warm solves of HiGHS: what any call takes, the rows and columns that a further millisecond reads, and the pivots that take as long again.
    private const double Overhead = 0.15;
    private const double SizePerUnit = 5000;
    private const double PivotsPerReading = 50;

    // A subproblem's pivots cost about this many times less than a master's.
    private const int PivotsPerMasterPivot = 4;

    // Presolve, cuts and heuristics at a MIP's root take this much whatever its size, and as long again as so many pivots.
    private const double MipOverhead = 100;
    private const int PivotsPerMipRoot = 10_000;

    /// <summary>About half of a day's rows are only bounds.</summary>
    public static double OfSubproblem(ParametricProgram day, int iterations) =>
        OfSolve(day.Columns.Length + day.Rows.Length / 2, iterations / PivotsPerMasterPivot);

    public static double OfMip(int rowsAndColumns, int iterations) =>
        MipOverhead + OfSolve(rowsAndColumns, PivotsPerMipRoot + iterations);

    public static double OfSolve(int rowsAndColumns, int iterations) =>
        Overhead + rowsAndColumns / SizePerUnit * (1 + iterations / PivotsPerReading);
}
