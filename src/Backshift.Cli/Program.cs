using System.Runtime.InteropServices;
using System.Text;
using Backshift.Cli;
using Backshift.Cli.Commands;

if (args is ["forecast", ..] && Environment.ProcessorCount > 1)
{
    ForecastCommand.WarmUp();
}

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = new StreamWriter(new StandardOutput(), utf8, 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true };
var interrupted = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
TextWriter results = Console.IsOutputRedirected ? output : new PrintableWriter(output) { NewLine = "\n" };
return Application.Run(args, new Terminal(Console.OpenStandardInput(), results, error)
{
    HasProcessStreams = true,

    // Some terminals do not report their size.
    Width = Console.IsOutputRedirected ? 0 : Console.WindowWidth is > 0 and var columns ? columns : 80,
    IsWatched = !Console.IsErrorRedirected,
    Cancellation = interrupted.Token,
});

// The run has a moment to end at a whole record. If it cannot, as when it waits for input, the signal takes its usual course.
void Stop(PosixSignalContext context)
{
    interrupted.Cancel();
    Thread.Sleep(TimeSpan.FromSeconds(2));
}
