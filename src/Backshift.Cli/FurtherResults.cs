using System.CommandLine;
using Backshift.Cli.Commands;

namespace Backshift.Cli;

/// <summary>The options that add a table to a result and change nothing else. They would be lost in CSV's one table, and mean nothing to a backtest.</summary>
internal static class FurtherResults
{
    private static readonly string[] Names =
    [
        "--test", "--restrict", "--estimate", "--profile", "--profile-level", "--candidates", "--components", "--spectrum", "--bartlett-covariance", "--past", "--given",
        "--total", "--backcast", "--beveridge-nelson", "--risk", "--risk-periods", "--variances", "--news-impact", "--simulate",
    ];

    /// <summary>Those that a command has. Paths are among them, except where the forecast itself is made of paths.</summary>
    public static Option[] Of(Command command) =>
        [.. command.Options.Where(option => Names.Contains(option.Name) || (option.Name == "--paths" && command is FitCommand and not GarchCommand))];
}
