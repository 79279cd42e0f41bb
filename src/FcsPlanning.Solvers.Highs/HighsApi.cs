using System.Runtime.InteropServices;

namespace FcsPlanning.Solvers.Highs;

/// <summary>The part of the HiGHS 1.12 C API that is used here. Each call returns −1 on an error.</summary>
internal static unsafe partial class HighsApi
{
    private const string Library = HighsLibrary.Name;

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_zeroAllClocks")]
    public static partial int ZeroAllClocks(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetFlag(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, double value);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, string value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string info, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string info, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial HighsStatus GetModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs,
        Span<double> values,
        Span<double> reducedCosts,
        Span<double> activities,
        Span<double> duals
    );

    [LibraryImport(Library, EntryPoint = "Highs_getBasis")]
    public static partial int GetBasis(nint highs, Span<int> columns, Span<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_setBasis")]
    public static partial int SetBasis(nint highs, ReadOnlySpan<int> columns, ReadOnlySpan<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_setSparseSolution")]
    public static partial int SetSparseSolution(
        nint highs,
        int count,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values
    );

    [LibraryImport(Library, EntryPoint = "Highs_addVars")]
    public static partial int AddColumns(nint highs, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        nint highs,
        int count,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        int terms,
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values
    );

    [LibraryImport(Library, EntryPoint = "Highs_deleteRowsBySet")]
    public static partial int DeleteRows(nint highs, int count, ReadOnlySpan<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsByRange")]
    public static partial int ChangeColumnBounds(
        nint highs,
        int first,
        int last,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsByRange")]
    public static partial int ChangeRowBounds(
        nint highs,
        int first,
        int last,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsBySet")]
    public static partial int ChangeColumnBounds(
        nint highs,
        int count,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsBySet")]
    public static partial int ChangeRowBounds(
        nint highs,
        int count,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library, EntryPoint = "Highs_changeColsIntegralityBySet")]
    public static partial int ChangeIntegrality(
        nint highs,
        int count,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<int> isInteger
    );

    [LibraryImport(Library, EntryPoint = "Highs_clearIntegrality")]
    public static partial int ClearIntegrality(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int ChangeCosts(nint highs, int first, int last, ReadOnlySpan<double> costs);

    [LibraryImport(Library, EntryPoint = "Highs_changeObjectiveOffset")]
    public static partial int ChangeOffset(nint highs, double offset);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(
        nint highs,
        delegate* unmanaged[Cdecl]<HighsEvent, byte*, HighsCallbackData*, int*, nint, void> callback,
        nint state
    );

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, HighsEvent kind);

    public static void Check(int status, string action)
    {
        if (status < 0)
        {
            throw new SolverException($"HiGHS refused to {action}. Look for values beyond ±1e15.");
        }
    }
}

internal enum HighsStatus
{
    Optimal = 7,
    Infeasible = 8,
    UnboundedOrInfeasible = 9,
    Unbounded = 10,
    ObjectiveBound = 11,
    TimeLimit = 13,
    IterationLimit = 14,
    SolutionLimit = 16,
    Interrupt = 17,
}

internal enum HighsEvent
{
    SimplexInterrupt = 1,
    IpmInterrupt = 2,
    MipImprovingSolution = 4,
    MipInterrupt = 6,
}

/// <summary>The leading fields of <c>HighsCallbackDataOut</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct HighsCallbackData
{
    public nint Owner;
    public int LogType;
    public double RunningTime;
    public int SimplexIterations;
    public int IpmIterations;
    public int PdlpIterations;
    public double Objective;
    public long Nodes;
    public long LpIterations;
    public double PrimalBound;
    public double DualBound;
    public double Gap;
    public double* Solution;
    public int SolutionSize;
}
