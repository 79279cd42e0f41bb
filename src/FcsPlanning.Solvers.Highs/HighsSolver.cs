namespace FcsPlanning.Solvers.Highs;

/// <summary>The open HiGHS solver, which comes with the package and needs no licence. Each session uses one core.</summary>
public sealed class HighsSolver : ISolver
{
    /// <inheritdoc/>
    public ISolverSession Open(Model model)
    {
        HighsLibrary.EnsureLoaded();
        return new HighsSession(model);
    }

    /// <summary>The solver's name.</summary>
    public override string ToString() => "highs";
}
