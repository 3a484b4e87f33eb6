using System.Text;
using Spectre.Console;

namespace Backshift.Cli;

/// <summary>
/// Draws the progress of a batch on standard error. Only this class names Spectre.Console, so that no other run pays
/// for loading it.
/// </summary>
internal static class ProgressBar
{
    private const int RefreshMilliseconds = 100;

    /// <summary>Reading runs ahead of the work, so the bar stops short of full until it is cleared.</summary>
    private const double FullestShare = 0.99;

    /// <summary>Reports the series done and the share of the input read, where that is known.</summary>
    public delegate void Advance(int seriesCount, double? shareRead);

    /// <summary>Runs <paramref name="work"/>, which gets a terminal whose messages appear above the bar.</summary>
    public static void Show(Terminal terminal, Action<Terminal, Advance?> work)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        };
        IAnsiConsole console = AnsiConsole.Create(settings);
        if (!console.Profile.Capabilities.Ansi)
        {
            work(terminal, null);
            return;
        }

        ProgressColumn[] columns =
        [
            new TaskDescriptionColumn(),
            new ProgressBarColumn(),
            new PercentageColumn(),
            new RemainingTimeColumn(),
        ];
        Progress progress = console.Progress().AutoClear(enabled: true).Columns(columns);
        progress.Start(context =>
        {
            // Spectre hides the cursor, and a signal that ends or suspends the process would leave it hidden.
            console.Cursor.Show();
            var bar = new Bar(context.AddTask("0 series", maxValue: 1).IsIndeterminate());
            using var messages = new PlainLines(console);
            work(terminal with { Error = messages }, bar.Update);
        });
    }

    /// <summary>Passes progress on to the drawing, a few times a second at most.</summary>
    private sealed class Bar(ProgressTask task)
    {
        private long lastUpdate;

        public void Update(int seriesCount, double? shareRead)
        {
            long now = Environment.TickCount64;
            if (now - lastUpdate < RefreshMilliseconds)
            {
                return;
            }

            lastUpdate = now;
            task.Description = Invariant($"{seriesCount:N0} series");
            task.IsIndeterminate = shareRead is null;
            task.Value = Math.Min(shareRead ?? 0, FullestShare);
        }
    }

    /// <summary>Writes whole lines as plain text, never as markup.</summary>
    private sealed class PlainLines(IAnsiConsole console) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void WriteLine(string? value) => console.Write(new Text(value + "\n"));
    }
}
