using System.CommandLine;
using System.Globalization;
using Backshift.Forecasting;

namespace Backshift.Cli.Batches;

/// <summary>The options of a run over many series.</summary>
internal sealed class BatchOptions
{
    private readonly Option<int?> threads = new("--threads") { HelpName = "N", Description = "The most series to work on at once (default: one for each core)" };
    private readonly Option<string> timeLimit = new("--time-limit") { HelpName = "SECONDS", Description = "With --id, give up on a series that takes longer" };
    private readonly Option<string> shard = new("--shard") { HelpName = "K/N", Description = "With --id, take only share K of N stable shares of the ids, counted from 1" };

    public Option<bool> Resume { get; } = new("--resume") { Description = "With --id and --output, go on from the records that an earlier run left" };

    public void AddTo(Command command) => command.AddOptions(threads, timeLimit, shard, Resume);

    /// <summary>Refuses the options where there is no batch. --threads is a ceiling, which one series keeps to.</summary>
    public void Refuse(ParseResult parsed, string reason) => parsed.Refuse(reason, timeLimit, shard, Resume);

    public Batch Read(ParseResult parsed)
    {
        var batch = new Batch { TimeLimit = parsed.GetValue(timeLimit) is { } text ? TimeSpan.FromSeconds(Math.Clamp(OptionValues.Number(timeLimit.Name, text), -1, 1e9)) : null };
        return parsed.GetValue(threads) is { } count ? batch with { Threads = count } : batch;
    }

    public Shard? ReadShard(ParseResult parsed) => parsed.GetValue(shard) is not { } text ? null
        : text.Split('/') is [var first, var second] && int.TryParse(first, CultureInfo.InvariantCulture, out int number) && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
            ? new Shard(number, count)
            : throw new InputException($"--shard takes K/N, such as 2/8, not '{text}'.");
}
