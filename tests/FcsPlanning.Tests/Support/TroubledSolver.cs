using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

/// <summary>HiGHS, but some warm LPs fail with values that would poison any cut, and some are wrongly called infeasible.</summary>
/// <param name="every">One in so many solves of a session goes wrong.</param>
internal sealed class TroubledSolver(int every) : ISolver
{
    private int faults;

    public int Faults => faults;

    public ISolverSession Open(Model model) => new Session(this, model, every, new HighsSolver().Open(model));

    private sealed class Session(TroubledSolver owner, Model model, int every, ISolverSession inner) : ISolverSession
    {
        private int solves;

        public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
        {
            if (++solves % every != 0 || options?.ColdStart == true)
            {
                return inner.Solve(options, cancellationToken);
            }

            Interlocked.Increment(ref owner.faults);
            var columns = model.Variables.Count;
            return solves / every % 2 == 0
                ? new Solution(
                    SolveStatus.Failed,
                    1e12,
                    1e12,
                    new double[columns],
                    new double[model.Rows.Count],
                    new double[columns]
                )
                : Solution.Without(SolveStatus.Infeasible);
        }

        public void Dispose() => inner.Dispose();
    }
}
