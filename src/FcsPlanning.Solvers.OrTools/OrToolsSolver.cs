using Google.OrTools.LinearSolver;

namespace FcsPlanning.Solvers.OrTools;

/// <summary>Solvers behind OR-Tools. They share all code, and differ only in names and parameter strings.</summary>
public sealed class OrToolsSolver : ISolver
{
    private readonly string name;
    private readonly Backend linear;
    private readonly Backend integer;
    private readonly Func<string> whyMissing;

    private OrToolsSolver(string name, Backend linear, Backend integer, Func<string> whyMissing) =>
        (this.name, this.linear, this.integer, this.whyMissing) = (name, linear, integer, whyMissing);

    /// <summary>SCIP for MIPs and GLOP for LPs, since OR-Tools gives no duals from SCIP. Both come with the package.</summary>
    public static OrToolsSolver Scip { get; } = new(
        "scip",
        new Backend("GLOP", options => options.ColdStart ? "" : "use_dual_simplex: true"),
        new Backend("SCIP", options => Invariant($"misc/catchctrlc = FALSE\nlimits/nodes = {options.NodeLimit ?? -1}\n")),
        () => "This build of OR-Tools has no SCIP or GLOP. Reference Google.OrTools 9.15, or use HiGHS.");

    /// <summary>Gurobi 9 to 13, from your own installation and under your own licence.</summary>
    public static OrToolsSolver Gurobi { get; } = new(
        "gurobi",
        new Backend("GUROBI_LP", _ => "Threads 1"),
        new Backend("GUROBI", options => options.NodeLimit is { } nodes ? Invariant($"NodeLimit {nodes}") : ""),
        GurobiSearch.Explain);

    /// <inheritdoc/>
    public ISolverSession Open(Model model)
    {
        var session = new OrToolsSession(model, this);
        session.Mirror();
        return session;
    }

    /// <summary>The solver's name.</summary>
    public override string ToString() => name;

    internal (Solver Solver, Backend Backend) Create(bool isMip)
    {
        var backend = isMip ? integer : linear;
        try
        {
            // This gives null for a missing library or licence, where the constructor would abort the process.
            return (Solver.CreateSolver(backend.Id) ?? throw new SolverException(whyMissing()), backend);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new SolverException("The native library of OR-Tools could not be loaded. Install the NuGet package Google.OrTools.runtime for this system; Windows also needs the Visual C++ Redistributable.", error);
        }
    }
}

/// <summary>A solver's id in OR-Tools, and its own parameters for a solve.</summary>
internal sealed record Backend(string Id, Func<SolveOptions, string> Parameters);
