using System.CommandLine;
using System.Globalization;
using Backshift.Forecasting;

namespace Backshift.Cli;

/// <summary>The options of a run over many series.</summary>
internal sealed class BatchOptions
{
    /// <summary>Far past what a batch accepts, and well within what a TimeSpan holds.</summary>
    private const double MostSeconds = 1e9;

    private readonly IntegerOption threads = new(
        "--threads",
        "N",
        "The most series to work on at once (default: one for each core)"
    );
    private readonly TextOption timeLimit = new(
        "--time-limit",
        "SECONDS",
        "With --id, give up on a series that takes longer"
    );
    private readonly TextOption shard = new(
        "--shard",
        "K/N",
        "With --id, take only share K of N stable shares of the ids, counted from 1"
    );

    public FlagOption Resume { get; } =
        new("--resume", "With --id and --output, go on from the records that an earlier run left");

    public Option[] All => [threads, timeLimit, shard, Resume];

    /// <summary>Refuses the options where there is no batch, except --threads, which one series may use.</summary>
    public void Refuse(ParseResult parsed, string reason) => parsed.Refuse(reason, timeLimit, shard, Resume);

    /// <summary>Refuses the options that would keep some series out of a run that needs them all.</summary>
    public void RefuseParts(ParseResult parsed)
    {
        parsed.Refuse(
            "cannot be used with --subtotals: a total needs all its series, and a share has only some",
            shard
        );
        parsed.Refuse("cannot be used with --subtotals: every record depends on all the series", Resume);
    }

    public Batch Read(ParseResult parsed)
    {
        var batch = new Batch { TimeLimit = ReadTimeLimit(parsed) };
        int? count = parsed.GetValue(threads);
        return count is null ? batch : batch with { Threads = count.Value };
    }

    /// <summary>The share of the series to take; null takes them all.</summary>
    public Shard? ReadShard(ParseResult parsed)
    {
        string? text = parsed.GetValue(shard);
        if (text is null)
        {
            return null;
        }

        int?[] numbers = Array.ConvertAll(text.Split('/'), IntegerOrNull);
        if (numbers is not [int number, int count])
        {
            throw new InputException($"--shard takes K/N, such as 2/8, not '{text}'.");
        }

        return new Shard(number, count);
    }

    private static int? IntegerOrNull(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;

    private TimeSpan? ReadTimeLimit(ParseResult parsed)
    {
        double? seconds = timeLimit.ReadNumber(parsed);
        if (seconds is null)
        {
            return null;
        }

        // The batch refuses a limit that is out of range. It is clamped here only so that it does not overflow first.
        return TimeSpan.FromSeconds(Math.Clamp(seconds.Value, 0, MostSeconds));
    }
}
