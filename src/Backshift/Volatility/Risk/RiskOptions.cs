using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>Which measures of risk to give.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<RiskOptions>))]
public sealed record RiskOptions
{
    private const int MostLevels = 100;

    private readonly ListSetting<double> levels = new([95, 99]);
    private readonly ListSetting<int> periods = new([1]);

    /// <summary>The confidence levels, in per cent above 50 or as shares above 0.5. The default is 95 and 99.</summary>
    public IReadOnlyList<double> Levels
    {
        get => levels.Get(this);
        init => levels = levels.Set(this, value);
    }

    /// <summary>The holding periods, over each of which the returns are added up. The default is one period.</summary>
    public IReadOnlyList<int> Periods
    {
        get => periods.Get(this);
        init => periods = periods.Set(this, value);
    }

    /// <summary>
    /// Future values of the regressors, matched by name and time. Without it they come from the rows after the
    /// estimation sample.
    /// </summary>
    public Table? Future { get; init; }

    /// <summary>The distinct levels in per cent, rising.</summary>
    internal static double[] Percents(IReadOnlyList<double> levels)
    {
        Limits.Check("The number of levels", levels.Count, 1, MostLevels);
        return [.. levels.Select(Percent).Distinct().Order()];
    }

    internal static double Percent(double level)
    {
        double percent = Interval.Percent(level);
        if (!(percent > 50))
        {
            throw new InputException(
                "The level of a value at risk is its confidence, such as 99, and must be above 50; "
                    + $"{Wording.Number(level)} is not."
            );
        }

        return percent;
    }

    /// <summary>The probability of a breach at a level in per cent.</summary>
    internal static double Tail(double percent) => 1 - (percent / 100);
}
