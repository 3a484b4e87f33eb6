using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Backshift.Cli;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>Every option of every command, found from the commands themselves, so that none is overlooked.</summary>
public sealed class OptionTests
{
    /// <summary>It is listed only so that asking for it is answered with the reason why there is none.</summary>
    private const string JointScoreTest = "score-arma";

    /// <summary>The tests that need an argument, or a formula of a certain kind.</summary>
    private static readonly Dictionary<string, (string Formula, string Value)> TestExamples = new()
    {
        ["chow"] = ("y~x", "chow:2000-11"),
        ["granger"] = ("y~lag(x,1)", "granger:x"),
        ["wu-hausman"] = ("y~x|lag(x,1:2)", "wu-hausman"),
    };

    private static readonly string[] Hostile =
    [
        "",
        "-1",
        "0",
        "2147483647",
        "1e308",
        "NaN",
        "2147483647,2147483647,2147483647",
        "1e-320",
    ];

    /// <summary>Options that say how to read the file, or how fast to work, and rightly change no result.</summary>
    private static readonly string[] Neutral =
    [
        "--threads",
        "--decimal",
        "--separator",
        "--date-order",
        "--missing",
        "--empty-rows",
        "--encoding",
        "--ungrouped",
        "--period",
    ];

    /// <summary>Options that rightly change nothing in this clean series. They have tests of their own.</summary>
    private static readonly string[] NeedAwkwardData = ["--outliers", "--bounds", "--holidays"];

    /// <summary>
    /// Options whose effect needs another formula, a file of another kind, or one to write. They have their own tests.
    /// </summary>
    private static readonly string[] NeedOtherFiles =
    [
        "--let",
        "--sheet",
        "--time-zone",
        "--header",
        "--where",
        "--time-format",
        "--wide",
        "--partial",
        "--table",
        "--chart",
        "--time-limit",
        "--shard",
        "--resume",
        "--subtotals",
    ];

    private static readonly string[] Lags = [":0", ":1", ":13", ":41", ":77", ":83", ":2147483647"];

    private enum Outcome
    {
        Changed,
        Unchanged,
        Refused,
    }

    public static TheoryData<string> Lines => [.. ToolLine.All.Select(line => line.Text)];

    public static TheoryData<string> Commands => [.. ToolLine.All.Select(line => line.Command).Distinct()];

    public static TheoryData<string> CommandsWithTests =>
        [.. ToolLine.All.Where(line => TestOption(line) is not null).Select(line => line.Command).Distinct()];

    [Theory]
    [MemberData(nameof(Lines))]
    public void AnyValueGivesAResultOrIsRefusedByName(string text)
    {
        var line = new ToolLine(text);
        RequireSuccess(line.Run());
        var random = new SeededRandom(text.Length);
        using var trials = new Trials();
        foreach (Option option in line.Options.Where(option => !IsSwitch(option)))
        {
            // Any value but the empty one would name a file to write.
            string[] values = IsFile(option) ? [""] : [.. Hostile.OrderBy(_ => random.Uniform()).Take(Trials.Depth)];
            foreach (string value in values)
            {
                // NaN is a fair mark of a missing value, which identify repeats in the commands that it suggests.
                string given = option.Name == "--missing" ? value.ToLowerInvariant() : value;
                trials.Run($"{option.Name} '{given}'", () => RequireSuccessOrBlame(line, option, given));
            }
        }
    }

    /// <summary>Wherever an option is accepted it must change the result, and it must be accepted somewhere.</summary>
    [Theory]
    [MemberData(nameof(Commands))]
    public void NoOptionIsAcceptedAndIgnored(string command)
    {
        ToolLine[] lines = LinesOf(command);
        string[] alwaysRefused = ModelFamilies.All.SingleOrDefault(family => family.Name == command)?.RefusedOptions
            ?? [];
        IEnumerable<Option> options = lines[0]
            .Options.Where(option => !IsFile(option) && !Neutral.Concat(NeedAwkwardData).Contains(option.Name));
        var plainRuns = new Dictionary<ToolLine, Tool>();

        using var trials = new Trials();
        foreach (Option option in Trials.Share(options, command, every: 3))
        {
            trials.Run(option.Name, () => RequireEffect(option));
        }

        void RequireEffect(Option option)
        {
            // Every line is tried, since the option may be ignored on just one.
            bool[] outcomes = [.. lines.Select(line => IsAcceptedWithEffect(line, option, plainRuns))];
            bool isAccepted = outcomes.Contains(true);
            IEnumerable<ToolLine> withCompanions = lines.SelectMany(line =>
                OptionExample.Of(option).Companions.Select(line.With)
            );
            isAccepted = isAccepted || withCompanions.Any(line => IsAcceptedWithEffect(line, option, plainRuns));
            bool needsSavedModel = command == "forecast" && option.Name is "--risk" or "--risk-periods";
            bool needsOtherForecasts = command == "score" && option.Name is "--time" or "--id" or "--aggregate";
            if (!NeedOtherFiles.Contains(option.Name) && !needsSavedModel && !needsOtherForecasts)
            {
                bool shouldBeAccepted = !alwaysRefused.Contains(option.Name);
                Assert.True(isAccepted == shouldBeAccepted, isAccepted ? "It is accepted." : "It is always refused.");
            }
        }
    }

    [Theory]
    [MemberData(nameof(CommandsWithTests))]
    public void EveryTestRuns(string command)
    {
        ToolLine[] lines = LinesOf(command);
        Option option = TestOption(lines[0])!;
        using var trials = new Trials();
        foreach (string test in TestNames(lines[0]).Except([JointScoreTest]))
        {
            (ToolLine[] tried, string value) = (lines, test);
            if (command != "var" && TestExamples.TryGetValue(test, out (string Formula, string Value) example))
            {
                string units = command == "panel" ? "--id unit" : "";
                tried = [new ToolLine($"{command} - {example.Formula}").With(units)];
                value = example.Value;
            }

            trials.Run(test, () =>
                Assert.True(tried.Any(line => GivesStatistic(line, option, value)), "It never runs.")
            );
        }
    }

    [Theory]
    [MemberData(nameof(CommandsWithTests))]
    public void AnyTestWithAnyLagGivesAResultOrIsRefusedByName(string command)
    {
        using var trials = new Trials();
        foreach (ToolLine line in LinesOf(command))
        {
            Option option = TestOption(line)!;
            IEnumerable<string> tests = TestNames(line).SelectMany(test => Lags.Select(lag => test + lag));
            foreach (string test in Trials.Share(tests, line.Text, every: 11))
            {
                trials.Run($"{line.Text} --test {test}", () => RequireSuccessOrBlame(line, option, test));
            }
        }
    }

    [Fact]
    public void TheUnitRootTestsAreAmongThoseTried() =>
        Assert.Superset(
            new HashSet<string> { "adf", "phillips-perron", "kpss" },
            TestNames(LinesOf("identify")[0]).ToHashSet()
        );

    [Fact]
    public void TheJointScoreTestIsExplained()
    {
        Tool run = new ToolLine($"arima - y --order 1,0,0 --test {JointScoreTest}").Run();
        Assert.Contains("cannot be tested jointly", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ARowNumberIsNotTakenForAYear() =>
        Assert.Contains(
            "'50' is not a time",
            new ToolLine("identify - y --from 50").Run().Error,
            StringComparison.Ordinal
        );

    /// <summary>Tries an option's example values on a line. It fails if they are accepted and change nothing.</summary>
    private static bool IsAcceptedWithEffect(ToolLine line, Option option, Dictionary<ToolLine, Tool> plainRuns)
    {
        string?[] values = [null];
        if (!IsSwitch(option))
        {
            values = OptionExample.Of(option).Values.Split(' ');
        }

        // Where the line already has the option as in the example, it is compared with the line that lacks it.
        bool hasExample = values.Any(value =>
            line.Text.Contains($"{option.Name} {value}".Trim(), StringComparison.Ordinal)
        );
        ToolLine plainLine = hasExample ? line.Without(option) : line;
        if (!plainRuns.TryGetValue(plainLine, out Tool? plain))
        {
            plain = plainLine.Run();
            plainRuns.Add(plainLine, plain);
        }

        Outcome[] outcomes = Array.ConvertAll(values, value => OutcomeOf(line.Run(option, value), plain));

        // One of several values may be the default.
        int mostUnchanged = values.Length > 1 ? 1 : 0;
        int unchanged = outcomes.Count(outcome => outcome == Outcome.Unchanged);
        Assert.True(unchanged <= mostUnchanged, $"It has no effect on: {line.Text}");
        return outcomes.Contains(Outcome.Changed);
    }

    private static Outcome OutcomeOf(Tool run, Tool plain)
    {
        if (run.Status == ExitStatus.BadInput)
        {
            return Outcome.Refused;
        }

        RequireSuccess(run);
        return run == plain ? Outcome.Unchanged : Outcome.Changed;
    }

    private static void RequireSuccess(Tool run)
    {
        Assert.True(run.Status == ExitStatus.Done, run.Error);
        Assert.NotEmpty(run.Output);
        Soundness.RequireReadable(run.Output);
    }

    /// <summary>A run succeeds, or is refused by a message that names the option or its value.</summary>
    private static void RequireSuccessOrBlame(ToolLine line, Option option, string value)
    {
        Tool run = line.Run(option, value);
        if (run.Status == ExitStatus.Done)
        {
            RequireSuccess(run);
            return;
        }

        Assert.True(run.Status is ExitStatus.BadInput or ExitStatus.EstimationFailed, run.Error);
        Assert.DoesNotContain("fault of the tool", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("not enough memory", run.Error, StringComparison.Ordinal);
        if (Blames(run.Error, option, value))
        {
            return;
        }

        // The option may have no place on this line, whatever its value.
        string fairValue = OptionExample.Of(option).Values.Split(' ')[0];
        Assert.True(run == line.Run(option, fairValue), run.Error);
    }

    private static bool Blames(string message, Option option, string value)
    {
        List<string> culprits = [option.Name.TrimStart('-'), $"'{value}'", .. OptionExample.OtherCauses(option)];
        foreach (string part in value.Split([',', ':'], StringSplitOptions.RemoveEmptyEntries))
        {
            culprits.Add(part);
            if (double.TryParse(part, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number))
            {
                culprits.Add(Wording.Number(number));
            }
        }

        return culprits.Any(culprit => message.Contains(culprit, StringComparison.OrdinalIgnoreCase));
    }

    private static bool GivesStatistic(ToolLine line, Option option, string test)
    {
        Tool run = line.With("--format json").Run(option, test);
        if (run.Status == ExitStatus.BadInput)
        {
            return false;
        }

        RequireSuccess(run);
        JsonNode result = JsonNode.Parse(run.Output)!;
        return (result["tests"]?[0]?["statistic"] ?? result["johansen"]?[0]?["trace"]) is not null;
    }

    /// <summary>A command's own table of tests, which it lists when it is asked for one that it lacks.</summary>
    private static string[] TestNames(ToolLine line)
    {
        string message = line.Run(TestOption(line)!, "unknown").Error;
        return message.Split("There are: ")[1].TrimEnd('.', '\n').Split(", ");
    }

    private static ToolLine[] LinesOf(string command) => [.. ToolLine.All.Where(line => line.Command == command)];

    private static Option? TestOption(ToolLine line) => line.Options.FirstOrDefault(option => option.Name == "--test");

    private static bool IsSwitch(Option option) => option.ValueType == typeof(bool);

    private static bool IsFile(Option option) =>
        option.HelpName?.Contains("FILE", StringComparison.Ordinal) == true || option.Name == "--model";
}
