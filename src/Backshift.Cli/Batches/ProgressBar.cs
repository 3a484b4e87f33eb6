using System.Text;
using Spectre.Console;

namespace Backshift.Cli.Batches;

/// <summary>Draws the progress of a batch on standard error. Only this class names Spectre.Console, so that no other run pays for loading it.</summary>
internal static class ProgressBar
{
    private const int RefreshMilliseconds = 100;

    /// <summary>Runs <paramref name="work"/>, which gets a terminal whose messages appear above the bar, and reports the series done and the share of the input read.</summary>
    public static void Show(Terminal terminal, Action<Terminal, Action<int, double?>> work)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi)
        {
            work(terminal, (_, _) => { });
            return;
        }

        console.Progress().AutoClear(true).Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn()).Start(context =>
        {
            // Spectre hides the cursor, and a signal that ends or suspends the process would leave it hidden.
            console.Cursor.Show();
            ProgressTask task = context.AddTask("0 series", maxValue: 1).IsIndeterminate();
            long drawn = 0;
            using var messages = new Lines(console);
            work(terminal with { Error = messages }, (count, share) =>
            {
                if (Environment.TickCount64 - drawn >= RefreshMilliseconds)
                {
                    (drawn, task.Description, task.IsIndeterminate, task.Value) = (Environment.TickCount64, Invariant($"{count:N0} series"), share is null, Math.Min(share ?? 0, 0.99));
                }
            });
        });
    }

    /// <summary>Whole lines as plain text, never as markup.</summary>
    private sealed class Lines(IAnsiConsole console) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void WriteLine(string? value) => console.Write(new Text(value + "\n"));
    }
}
