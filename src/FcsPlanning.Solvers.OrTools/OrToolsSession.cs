using System.Diagnostics;
using Google.OrTools.LinearSolver;
using Outcome = Google.OrTools.LinearSolver.Solver.ResultStatus;

namespace FcsPlanning.Solvers.OrTools;

/// <summary>Solves through OR-Tools' MPSolver, whose C# wrapper has no callbacks: incumbents and bounds are reported at the end.</summary>
internal sealed class OrToolsSession(Model model, OrToolsSolver owner) : ISolverSession
{
    // SCIP's infinity is 1e20, and Gurobi's 1e100.
    private const double LeastFiniteBound = -1e19;

    // A solver's clock and ours differ a little.
    private const double ShareOfTimeLimit = 0.9;

    private OrToolsMirror? mirror;
    private bool isDisposed;

    public OrToolsMirror Mirror(bool afresh = false)
    {
        if (mirror is not null && (afresh || mirror.IsSpent))
        {
            mirror.Dispose();
            mirror = null;
        }

        return mirror ??= new OrToolsMirror(model, owner);
    }

    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        options ??= SolveOptions.Default;
        if (
            cancellationToken.IsCancellationRequested
            || model.Variables.Any(column => column.Lower > column.Upper)
            || model.Rows.Any(row => row.Lower > row.Upper)
        )
        {
            return Solution.Without(
                cancellationToken.IsCancellationRequested ? SolveStatus.Cancelled : SolveStatus.Infeasible
            );
        }

        var native = Mirror(options.ColdStart);
        var solution = Solve(native, options, cancellationToken);
        if (solution.Status is not (SolveStatus.Failed or SolveStatus.Unbounded) || native.IsMip)
        {
            return solution;
        }

        if (!options.ColdStart)
        {
            return Solve(options with { ColdStart = true }, cancellationToken);
        }

        using var careful = new OrToolsMirror(model, owner, isCareful: true);
        return Solve(careful, options, cancellationToken);
    }

    public void Dispose()
    {
        mirror?.Dispose();
        mirror = null;
        isDisposed = true;
    }

    private Solution Solve(OrToolsMirror native, SolveOptions options, CancellationToken cancellationToken)
    {
        var clock = Stopwatch.StartNew();
        native.Update();
        var outcome = Run(native, options, cancellationToken);
        var hasLimit = options.NodeLimit is not null || options.TimeLimit is not null;
        var reachedLimit = clock.Elapsed >= ShareOfTimeLimit * options.TimeLimit || (native.IsMip && hasLimit);
        var unlessCancelled = reachedLimit ? SolveStatus.Limit : SolveStatus.Failed;
        var stopped = cancellationToken.IsCancellationRequested ? SolveStatus.Cancelled : unlessCancelled;
        return outcome switch
        {
            Outcome.OPTIMAL => Read(native, SolveStatus.Optimal, options),
            Outcome.FEASIBLE when stopped != SolveStatus.Failed => Read(native, stopped, options),
            Outcome.INFEASIBLE or Outcome.UNBOUNDED => Solution.Without(TellApart(options, cancellationToken)),
            _ => Solution.Without(stopped),
        };
    }

    private Outcome Run(OrToolsMirror native, SolveOptions options, CancellationToken cancellationToken)
    {
        var solver = native.Solver;
        using var parameters = new MPSolverParameters();

        // Zero stands for no limit.
        solver.SetTimeLimit(options.TimeLimit is { } limit ? Math.Max(1, (long)limit.TotalMilliseconds) : 0);
        solver.SetSolverSpecificParametersAsString(native.Backend.Parameters(options));
        if (native.IsMip)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, options.RelativeGap);
            Hint(native, options.Start);
        }
        else if (!options.ColdStart)
        {
            // Presolve would change the problem under the basis.
            parameters.SetIntegerParam(
                MPSolverParameters.IntegerParam.PRESOLVE,
                (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF
            );
            parameters.SetIntegerParam(
                MPSolverParameters.IntegerParam.LP_ALGORITHM,
                (int)MPSolverParameters.LpAlgorithmValues.DUAL
            );
        }

        // An interrupt that comes before the solver has begun is lost, so it is repeated.
        var gate = new Lock();
        var isRunning = true;
        using var nagging = new Timer(_ =>
        {
            lock (gate)
            {
                _ = isRunning && solver.InterruptSolve();
            }
        });
        using var registration = cancellationToken.Register(() => nagging.Change(0, 20));
        var outcome = solver.Solve(parameters);
        lock (gate)
        {
            isRunning = false;
        }

        return outcome;
    }

    private void Hint(OrToolsMirror native, IReadOnlyDictionary<Variable, double>? start)
    {
        if (start is { Count: > 0 })
        {
            using var columns = new MPVariableVector(
                start.Keys.Select(column => native.Columns[model.ColumnOf(column)]).ToList()
            );
            double[] values = [.. start.Select(pair => Math.Min(Math.Max(pair.Value, pair.Key.Lower), pair.Key.Upper))];
            native.Solver.SetHint(
                columns,
                values.All(double.IsFinite) ? values : throw new SolverException("A start value is NaN or infinite.")
            );
        }
    }

    /// <summary>OR-Tools reports "infeasible or unbounded" as either. A fresh solve with no objective tells which, and catches a warm one that erred.</summary>
    private SolveStatus TellApart(SolveOptions options, CancellationToken cancellationToken)
    {
        using var fresh = new OrToolsMirror(model, owner, isCareful: true);
        fresh.Update();
        fresh.SetObjective(LinearForm.Zero);
        return Run(fresh, options with { Start = null, ColdStart = true }, cancellationToken) switch
        {
            Outcome.OPTIMAL => SolveStatus.Unbounded,
            Outcome.INFEASIBLE => SolveStatus.Infeasible,
            _ => cancellationToken.IsCancellationRequested ? SolveStatus.Cancelled : SolveStatus.Failed,
        };
    }

    private Solution Read(OrToolsMirror native, SolveStatus status, SolveOptions options)
    {
        if (!native.IsMip)
        {
            // What a stopped simplex leaves need not be feasible.
            return status == SolveStatus.Optimal ? ReadOptimalLp(native) : Solution.Without(status);
        }

        double[] values = [.. native.Columns.Select(column => column.SolutionValue())];
        var reported = native.Solver.Objective().BestBound();
        var bound = reported > LeastFiniteBound ? reported : double.NegativeInfinity;
        var solution = new Solution(status, model.Objective.ValueAt(values), bound, values, null, null)
        {
            Model = model,
        };
        options.OnIncumbent?.Invoke(solution);
        options.OnBound?.Invoke(solution.Bound);
        return solution;
    }

    private Solution ReadOptimalLp(OrToolsMirror native)
    {
        double[] values = [.. native.Columns.Select(column => column.SolutionValue())];
        double[] duals = [.. native.Rows.Select(row => row.DualValue())];
        double[] reducedCosts = [.. native.Columns.Select(column => column.ReducedCost())];
        var objective = model.Objective.ValueAt(values);
        var optimum = new Solution(SolveStatus.Optimal, objective, objective, values, duals, reducedCosts)
        {
            Iterations = (int)native.Solver.Iterations(),
            Model = model,
        };
        return Optimality.Holds(model, optimum) ? optimum : Solution.Without(SolveStatus.Failed);
    }
}
