namespace FcsPlanning.Benders;

/// <summary>Work, counted from sizes and pivots in rough milliseconds. Unlike time it is the same on every run, so it may steer the search.</summary>
internal static class Effort
{
    // Fitted to warm solves of HiGHS: what any call takes, the rows and columns that a further millisecond reads, and the pivots that take as long again.
    private const double Overhead = 0.15;
    private const double SizePerUnit = 5000;
    private const double PivotsPerReading = 50;

    public static double OfSolve(int rowsAndColumns, int iterations) =>
        Overhead + rowsAndColumns / SizePerUnit * (1 + iterations / PivotsPerReading);
}
