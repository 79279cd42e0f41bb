using static FcsPlanning.Solvers.Highs.HighsApi;

namespace FcsPlanning.Solvers.Highs;

/// <summary>One HiGHS instance. It has no finalizer: destroying an instance resets the calling thread's scheduler.</summary>
internal sealed class HighsSession : ISolverSession, IKeepsBasis
{
    private const int FeasibleSolution = 2;
    private const int Devex = 1;

    // Next to none, so that the relative gap decides whatever the size of the objective.
    private const double AbsoluteGap = 1e-9;

    // That of LPs. At the default, a station that is closed to within 1e-6 could still carry traffic.
    private const double MipFeasibilityTolerance = 1e-7;

    private readonly Model model;
    private readonly HighsMirror mirror;
    private readonly HighsCallbacks callbacks;
    private nint highs;
    private bool hasBasis;

    public HighsSession(Model model)
    {
        highs = Create();
        this.model = model;
        mirror = new HighsMirror(highs, model);
        callbacks = new HighsCallbacks(highs, model);
        Check(SetFlag(highs, "output_flag", 0), "fall silent");
        Set("threads", 1);
        Set("mip_abs_gap", AbsoluteGap);
        Set("mip_feasibility_tolerance", MipFeasibilityTolerance);
        // Steepest-edge weights would be rebuilt after every change of the matrix, at more than the cost of the solve.
        Set("simplex_dual_edge_weight_strategy", Devex);
    }

    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(highs == 0, this);
        options ??= SolveOptions.Default;
        mirror.Update();
        if (mirror.IsMip && options.Start is { Count: > 0 })
        {
            options = MipStart.Completed(model, options, cancellationToken);
        }
        if (cancellationToken.IsCancellationRequested)
        {
            return Solution.Without(SolveStatus.Cancelled);
        }

        if (model.Variables.Count == 0)
        {
            return SolveConstants();
        }

        Configure(options);
        callbacks.Begin(options, cancellationToken);
        var presolved = mirror.IsMip || !hasBasis || options.ColdStart;
        var status = Run(presolve: true);
        if (presolved && status is not (SolveStatus.Optimal or SolveStatus.Limit or SolveStatus.Cancelled))
        {
            // Presolve has called feasible models infeasible.
            Check(ClearSolver(highs), "forget its basis");
            status = Run(presolve: false);
        }

        hasBasis = !mirror.IsMip;
        return status == SolveStatus.Unbounded ? Solution.Without(ConfirmUnbounded()) : Read(status, options);
    }

    public Basis? CopyBasis()
    {
        if (!hasBasis)
        {
            return null;
        }

        mirror.Update();
        var basis = new Basis(new int[model.Variables.Count], new int[model.Rows.Count]);
        Check(GetBasis(highs, basis.Columns, basis.Rows), "give its basis");
        return basis;
    }

    public void StartFrom(Basis basis)
    {
        mirror.Update();
        if (basis.Columns.Length == model.Variables.Count && basis.Rows.Length <= model.Rows.Count)
        {
            // A refused basis only costs time.
            hasBasis |=
                SetBasis(
                    highs,
                    basis.Columns,
                    [.. basis.Rows, .. Enumerable.Repeat(Basis.Basic, model.Rows.Count - basis.Rows.Length)]
                ) >= 0;
        }
    }

    public void Dispose()
    {
        if (highs != 0)
        {
            Destroy(highs);
            callbacks.Dispose();
            highs = 0;
        }
    }

    private void Configure(SolveOptions options)
    {
        // The time limit would otherwise count all earlier solves too.
        Check(ZeroAllClocks(highs), "reset its clocks");
        Set("time_limit", Math.Max(0, options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity));
        Set(
            "objective_bound",
            hasBasis && !options.ColdStart && !mirror.IsMip ? options.Cutoff : double.PositiveInfinity
        );
        if (options.ColdStart || mirror.IsMip)
        {
            Check(ClearSolver(highs), "forget its basis");
        }

        if (mirror.IsMip)
        {
            Set("mip_rel_gap", options.RelativeGap);
            Set("mip_max_nodes", options.NodeLimit ?? int.MaxValue);
            if (options.Start is { Count: > 0 } start)
            {
                int[] columns = [.. start.Keys.Select(model.ColumnOf)];
                Check(SetSparseSolution(highs, columns.Length, columns, [.. start.Values]), "take the start values");
            }
        }
    }

    private SolveStatus Run(bool presolve)
    {
        Check(SetOption(highs, "presolve", presolve ? "choose" : "off"), "set presolve");
        using var diversion = mirror.IsMip ? StdoutDiversion.Begin() : null;
        var outcome = HighsApi.Run(highs);
        callbacks.End();
        return outcome < 0
            ? SolveStatus.Failed
            : GetModelStatus(highs) switch
            {
                HighsStatus.Optimal => SolveStatus.Optimal,
                HighsStatus.Infeasible => SolveStatus.Infeasible,
                HighsStatus.Unbounded or HighsStatus.UnboundedOrInfeasible => SolveStatus.Unbounded,
                HighsStatus.ObjectiveBound
                or HighsStatus.TimeLimit
                or HighsStatus.IterationLimit
                or HighsStatus.SolutionLimit => SolveStatus.Limit,
                HighsStatus.Interrupt => callbacks.HasStalled ? SolveStatus.Limit : SolveStatus.Cancelled,
                _ => SolveStatus.Failed,
            };
    }

    /// <summary>HiGHS may only know "unbounded or infeasible"; a solve with no objective tells which.</summary>
    private SolveStatus ConfirmUnbounded()
    {
        mirror.SetObjective(LinearForm.Zero);
        var status = Run(presolve: false);
        mirror.SetObjective(model.Objective);
        return status == SolveStatus.Optimal ? SolveStatus.Unbounded : status;
    }

    private Solution Read(SolveStatus status, SolveOptions options)
    {
        var iterations = GetInfo(highs, "simplex_iteration_count", out int count) == 0 ? Math.Max(0, count) : 0;
        if (GetModelStatus(highs) == HighsStatus.ObjectiveBound)
        {
            return Solution.Without(status, options.Cutoff, iterations);
        }

        var bound = double.NegativeInfinity;
        if (
            mirror.IsMip
            && status is SolveStatus.Optimal or SolveStatus.Limit or SolveStatus.Cancelled
            && GetInfo(highs, "mip_dual_bound", out double mipBound) == 0
        )
        {
            bound = mipBound;
        }

        // With no incumbent HiGHS still hands out a solution, of zeros.
        if (
            status is SolveStatus.Infeasible or SolveStatus.Failed
            || GetInfo(highs, "primal_solution_status", out int primal) != 0
            || primal != FeasibleSolution
        )
        {
            return Solution.Without(status == SolveStatus.Optimal ? SolveStatus.Failed : status, bound, iterations);
        }

        var withDuals = status == SolveStatus.Optimal && !mirror.IsMip;
        var values = GC.AllocateUninitializedArray<double>(model.Variables.Count);
        var reducedCosts = withDuals ? GC.AllocateUninitializedArray<double>(values.Length) : null;
        var duals = withDuals ? GC.AllocateUninitializedArray<double>(model.Rows.Count) : null;
        Check(GetSolution(highs, values, reducedCosts, default, duals), "give its solution");
        var objective = model.Objective.ValueAt(values);
        return new Solution(status, objective, withDuals ? objective : bound, values, duals, reducedCosts)
        {
            Iterations = iterations,
            Model = model,
        };
    }

    private Solution SolveConstants() =>
        model.Rows.All(row => row.Lower <= 0 && row.Upper >= 0)
            ? new Solution(
                SolveStatus.Optimal,
                model.Objective.Constant,
                model.Objective.Constant,
                [],
                new double[model.Rows.Count],
                []
            )
            : Solution.Without(SolveStatus.Infeasible);

    private void Set(string option, int value) => Check(SetOption(highs, option, value), "set " + option);

    private void Set(string option, double value) => Check(SetOption(highs, option, value), "set " + option);
}
