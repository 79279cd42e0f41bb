using System.Diagnostics;
using System.Runtime.InteropServices;
using FcsPlanning.Cli;

var sinceFirstSignal = new Stopwatch();
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return await Tool.RunAsync(args, Terminal.OfProcess(), interrupt.Token);

// The first signal asks for the best plan so far; a later one ends the process. Wrappers such as "timeout" send the first one twice.
void Stop(PosixSignalContext signal)
{
    sinceFirstSignal.Start();
    signal.Cancel = sinceFirstSignal.Elapsed < TimeSpan.FromSeconds(0.5);
    interrupt.Cancel();
}
