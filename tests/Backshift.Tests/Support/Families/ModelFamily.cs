namespace Backshift.Tests.Support;

/// <summary>What the tests that every family must pass need to know of one.</summary>
/// <param name="Name">Its command, which is also its name in a saved model.</param>
internal sealed record ModelFamily(string Name)
{
    /// <summary>Its models and estimators, for the robustness tests.</summary>
    public required Specimen[] Specimens { get; init; }

    /// <summary>
    /// Arguments of its command, to which each option is added. The data has the columns y, x and unit.
    /// </summary>
    public required string[] Arguments { get; init; }

    /// <summary>The options that its command shares with others and always refuses.</summary>
    public string[] RefusedOptions { get; init; } = [];

    /// <summary>Backtests, which must not look ahead.</summary>
    public BacktestCase[] Backtests { get; init; } = [];

    /// <summary>Arguments of its command whose HTML report is inspected in a browser.</summary>
    public string[][] Reports { get; init; } = [];
}

/// <summary>A backtest of a family's command with some options, which fits again at every so many origins.</summary>
internal sealed record BacktestCase(string Options, string Formula, int RefitEvery);
