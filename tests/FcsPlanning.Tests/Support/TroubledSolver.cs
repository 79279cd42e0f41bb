using FcsPlanning.Solvers.Highs;

namespace FcsPlanning.Tests;

/// <summary>HiGHS, but some warm LPs fail with values that would poison any cut, and some are wrongly called infeasible.</summary>
/// <param name="every">One in so many solves of a session goes wrong.</param>
internal sealed class TroubledSolver(int every) : ISolver
{
    private int faults;

    public int Faults => faults;

    /// <summary>Whether a master problem that has failed fails again when it is solved cold.</summary>
    public bool IsStubborn { get; init; }

    public ISolverSession Open(Model model) => new Session(this, model, every, new HighsSolver().Open(model));

    private sealed class Session(TroubledSolver owner, Model model, int every, ISolverSession inner) : ISolverSession
    {
        private readonly bool isStubborn = owner.IsStubborn && model.Variables.Any(column => column.Name == "excess");
        private int solves;
        private bool hasJustFailed;

        public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
        {
            var isCold = options?.ColdStart == true;
            if (isCold && isStubborn && hasJustFailed)
            {
                return Solution.Without(SolveStatus.Failed);
            }

            solves++;
            hasJustFailed = solves % every == 0 && !isCold;
            if (!hasJustFailed)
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
