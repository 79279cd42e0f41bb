using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace FcsPlanning.Solvers.Highs;

/// <summary>Carries cancellation into a running solve, and incumbents and bounds out of it.</summary>
internal sealed unsafe class HighsCallbacks : IDisposable
{
    private readonly Model model;
    private GCHandle self;
    private SolveOptions options = SolveOptions.Default;
    private CancellationToken cancellation;
    private ExceptionDispatchInfo? failure;
    private double bound;
    private StallDetector? stall;

    public HighsCallbacks(nint highs, Model model)
    {
        this.model = model;
        self = GCHandle.Alloc(this);
        HighsApi.Check(HighsApi.SetCallback(highs, &OnEvent, GCHandle.ToIntPtr(self)), "take a callback");
        foreach (var kind in Enum.GetValues<HighsEvent>())
        {
            HighsApi.Check(HighsApi.StartCallback(highs, kind), "start a callback");
        }
    }

    /// <summary>Whether the last solve was interrupted because its gap had stopped closing.</summary>
    public bool HasStalled { get; private set; }

    public void Begin(SolveOptions solveOptions, CancellationToken cancellationToken)
    {
        options = solveOptions;
        cancellation = cancellationToken;
        failure = null;
        bound = double.NegativeInfinity;
        stall = options.StallIterations is { } patience ? new StallDetector(patience) : null;
        HasStalled = false;
    }

    /// <summary>Throws what a caller's callback threw; an exception must not unwind through native frames.</summary>
    public void End() => failure?.Throw();

    public void Dispose() => self.Free();

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void OnEvent(HighsEvent kind, byte* message, HighsCallbackData* data, int* interrupt, nint state)
    {
        var callbacks = (HighsCallbacks)GCHandle.FromIntPtr(state).Target!;
        try
        {
            callbacks.Report(kind, data);
        }
        catch (Exception error)
        {
            callbacks.failure ??= ExceptionDispatchInfo.Capture(error);
        }

        if (interrupt is not null)
        {
            var stop =
                callbacks.failure is not null || callbacks.HasStalled || callbacks.cancellation.IsCancellationRequested;
            *interrupt = stop && kind != HighsEvent.MipImprovingSolution ? 1 : 0;
        }
    }

    private void Report(HighsEvent kind, HighsCallbackData* data)
    {
        if (kind == HighsEvent.MipInterrupt && stall is not null)
        {
            HasStalled |= stall.HasStalled(data->LpIterations, data->PrimalBound - data->DualBound);
        }
        if (kind == HighsEvent.MipImprovingSolution && options.OnIncumbent is { } onIncumbent)
        {
            var values = new ReadOnlySpan<double>(data->Solution, data->SolutionSize).ToArray();
            onIncumbent(new Solution(SolveStatus.Limit, data->Objective, bound, values, null, null) { Model = model });
        }
        else if (kind == HighsEvent.MipInterrupt && data->DualBound > bound)
        {
            bound = data->DualBound;
            options.OnBound?.Invoke(bound);
        }
    }
}
