namespace FcsPlanning.Benders;

/// <summary>Work, counted from sizes and pivots in rough milliseconds. Unlike time it is the same on every run, so it may steer the search.</summary>
internal static class Effort
{
    public static double OfSolve(int rowsAndColumns, int iterations) =>
        0.15 + rowsAndColumns / 5000.0 * (1 + iterations / 50.0);
}
