using System.Runtime.InteropServices;
using Backshift.Cli;

if (args is [ForecastCommand.CommandName, ..] && Environment.ProcessorCount > 1)
{
    ForecastCommand.WarmUp();
}

using Utf8Console? console = Utf8Console.Enter();
var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Application.Run(args, Terminal.OfProcess(interruption.Token));

// The run has a moment to end at a whole record. If it cannot, as when it waits for input, the signal takes its usual
// course once this handler returns.
void Stop(PosixSignalContext context)
{
    interruption.Cancel();
    Thread.Sleep(TimeSpan.FromSeconds(2));
}
