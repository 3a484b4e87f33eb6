using System.CommandLine;
using Backshift.Cli;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>Every option of every command, found from the commands themselves, so that a new one is tried with no change here.</summary>
public sealed class OptionTests
{
    private static readonly string[] Hostile = ["", "-1", "0", "2147483647", "1e308", "NaN", "2147483647,2147483647,2147483647", "1e-320"];

    /// <summary>Options that say how to read the file, or how fast to work, and rightly change no result.</summary>
    private static readonly string[] Neutral = ["--threads", "--decimal", "--separator", "--date-order", "--missing", "--empty-rows", "--encoding", "--ungrouped", "--period"];

    private static readonly string[] Lines =
    [
        "forecast - y --period 1",
        "identify - y",
        "arima - y --order 1,0,0 --horizon 2",
        "arima - y --period 1",
        "arfima - y --order 0,0 --horizon 2",
        "statespace - y --system local-level --horizon 2",
        "regress - y~x --to 2006-06 --horizon 2",
        "regress - y~x --method prais-winsten",
        "panel - y~x --id unit",
        "garch - y --horizon 2",
        "backtest - y --period 1 --horizon 2",
        "process --ar 0.5",
        "simulate --ar 0.5 --length 20",
    ];

    public static TheoryData<string> Runs => [.. Lines];

    [Theory]
    [MemberData(nameof(Runs))]
    public void AnyValueGivesAResultOrOurOwnError(string line)
    {
        var random = new SeededRandom(line.Length);
        using var trials = new Trials();
        foreach (Option option in Options(line).Where(option => option.ValueType != typeof(bool)))
        {
            // Any value but the empty one would name a file to write.
            foreach (string value in IsFile(option) ? [""] : Hostile.OrderBy(_ => random.Uniform()).Take(Trials.Depth))
            {
                // NaN is a fair mark of a missing value, which identify repeats in the commands that it suggests.
                trials.Run($"{option.Name} '{value}'", () => RequireSound(Run(line, option.Name, option.Name == "--missing" ? value.ToLowerInvariant() : value)));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void NoOptionIsAcceptedAndIgnored(string line)
    {
        Tool plain = Run(line);
        Assert.True(plain.Status == 0, plain.Error);
        using var trials = new Trials();
        foreach (Option option in Trials.Share(Options(line).Where(option => !IsFile(option) && !Neutral.Contains(option.Name)), line, 3))
        {
            // One value may be the default.
            string[] values = option.HelpName?.Split('|') is { Length: > 2 } choices ? choices[..3] : option.Name is "--from" or "--to" ? ["2001-01", "2001-02"] : ["2", "3"];
            trials.Run(option.Name, () => Assert.True(
                option.ValueType == typeof(bool) ? Run(line, option.Name) != plain : values.Count(value => Run(line, option.Name, value) == plain) <= 1,
                "It has no effect."));
        }
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void AnyTestWithAnyLagGivesAResultOrOurOwnError(string line)
    {
        string[] tests = Options(line).FirstOrDefault(option => option.Name == "--test")?.Description!.Split(": ")[^1].Split(", ") ?? [];
        using var trials = new Trials();
        foreach (string test in Trials.Share(from test in tests from lag in (string[])["", ":0", ":1", ":13", ":41", ":77", ":83", ":2147483647"] select test + lag, line, 11))
        {
            trials.Run(test, () => RequireSound(Run(line, "--test", test)));
        }
    }

    [Fact]
    public void ARowNumberIsNotTakenForAYear() => Assert.Contains("'50' is not a time", Run("identify - y", "--from", "50").Error, StringComparison.Ordinal);

    private static void RequireSound(Tool run)
    {
        Assert.True(run.Status is 0 or 1 or 2 && !run.Error.Contains("fault of the tool", StringComparison.Ordinal) && !run.Error.Contains("not enough memory", StringComparison.Ordinal), run.Error);
        Assert.NotEmpty(run.Status == 0 ? run.Output : run.Error);
        Trials.Readable(run.Output);
    }

    private static bool IsFile(Option option) => option.HelpName?.Contains("FILE", StringComparison.Ordinal) == true;

    private static IList<Option> Options(string line) => CommandRegistry.CreateAll().Single(command => command.Name == line.Split(' ')[0]).Options;

    /// <summary>Runs a line on seven years of months, with an option added or put in place of the line's own.</summary>
    private static Tool Run(string line, params string[] option)
    {
        List<string> args = [.. line.Split(' ')];
        if (option.Length > 0 && args.IndexOf(option[0]) is >= 0 and var own)
        {
            args.RemoveRange(own, 2);
        }

        Rows rows = Rows.Of(Samples.Arma(84, 11, [0.6], [0.3], mean: 10));
        int length = args[0] == "panel" ? 14 : rows.Dates.Length;
        string csv = "unit,month,y,x\n" + string.Concat(rows.Dates.Select((_, t) => Invariant($"u{t / length},{rows.Dates[t % length]:yyyy-MM},{rows["y"][t]:F3},{rows["x"][t]:F3}\n")));
        return Tool.Pipe(csv, [.. args, .. option]);
    }
}
