using Google.OrTools.LinearSolver;

namespace FcsPlanning.Solvers.OrTools;

/// <summary>Solvers behind OR-Tools. They share all code, and differ only in names and parameter strings.</summary>
public sealed class OrToolsSolver : ISolver
{
    private readonly string name;
    private readonly Func<string> whyMissing;

    private OrToolsSolver(string name, Backend linear, Backend careful, Backend integer, Func<string> whyMissing)
    {
        this.name = name;
        Linear = linear;
        Careful = careful;
        Integer = integer;
        this.whyMissing = whyMissing;
    }

    /// <summary>SCIP for MIPs. OR-Tools gives no duals from it, so LPs go to CLP, and to GLOP where that fails. All come with the package.</summary>
    public static OrToolsSolver Scip { get; } =
        new(
            "scip",
            new Backend("CLP", _ => ""),
            new Backend("GLOP", _ => "max_number_of_iterations: 2000000"),
            new Backend("SCIP", options =>
                Invariant($"misc/catchctrlc = FALSE\nlimits/nodes = {options.NodeLimit ?? -1}\n")
            ),
            () => "This build of OR-Tools has no SCIP, CLP or GLOP. Reference Google.OrTools 9.15, or use HiGHS."
        );

    /// <summary>Gurobi 9 to 13, from your own installation and under your own licence.</summary>
    public static OrToolsSolver Gurobi { get; } =
        new(
            "gurobi",
            new Backend("GUROBI_LP", _ => "Threads 1"),
            new Backend("GUROBI_LP", _ => "Threads 1\nNumericFocus 3"),
            new Backend("GUROBI", options =>
                options.NodeLimit is { } nodes ? Invariant($"Threads 1\nNodeLimit {nodes}") : "Threads 1"
            ),
            GurobiSearch.Explain
        );

    internal Backend Linear { get; }

    /// <summary>The last resort for an LP that fails even from a cold start.</summary>
    internal Backend Careful { get; }

    internal Backend Integer { get; }

    /// <inheritdoc/>
    public ISolverSession Open(Model model)
    {
        var session = new OrToolsSession(model, this);
        session.Mirror();
        return session;
    }

    /// <summary>The solver's name.</summary>
    public override string ToString() => name;

    internal Solver Create(Backend backend)
    {
        try
        {
            // This gives null for a missing library or licence, where the constructor would abort the process.
            return Solver.CreateSolver(backend.Id) ?? throw new SolverException(whyMissing());
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new SolverException(
                "The native library of OR-Tools could not be loaded. Install the NuGet package Google.OrTools.runtime for this system; Windows also needs the Visual C++ Redistributable.",
                error
            );
        }
    }
}

/// <summary>A solver's id in OR-Tools, and its own parameters for a solve.</summary>
internal sealed record Backend(string Id, Func<SolveOptions, string> Parameters);
