namespace FcsPlanning.Benders;

/// <summary>
/// Confirms that a node is infeasible from the first stage alone. That is where most such nodes fail, and a cold solve of it
/// takes a small part of the time that the master's does. It belongs to one thread.
/// </summary>
internal sealed class FirstStageCheck : IDisposable
{
    private readonly DomainBounds bounds;
    private readonly ISolverSession session;

    public FirstStageCheck(Decomposition decomposition, ISolver solver)
    {
        var model = decomposition.FirstStage.Copy();
        bounds = new DomainBounds(decomposition.Variables, model);
        model.Minimize(LinearForm.Zero);
        session = solver.Open(model);
    }

    public bool RulesOut(Domain domain, CancellationToken cancellationToken)
    {
        bounds.Enter(domain);
        return session.Solve(new SolveOptions { ColdStart = true }, cancellationToken).Status == SolveStatus.Infeasible;
    }

    public void Dispose() => session.Dispose();
}
