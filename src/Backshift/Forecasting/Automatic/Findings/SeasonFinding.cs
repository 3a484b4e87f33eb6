using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Says when each season peaks and when it is lowest.</summary>
internal sealed class SeasonFinding
{
    /// <summary>A pattern is reported where noise would give one as large less often than this.</summary>
    private const double Significance = 0.01;

    /// <summary>From twice the level, a peak is told as a multiple of it.</summary>
    private const double LargestPercentage = 1;

    private readonly BaselineForecast forecast;
    private readonly int[] periods;

    /// <summary>Whether the effects are shares of the level, and not in the data's units.</summary>
    private readonly bool inShares;

    private readonly double[] effects;

    private SeasonFinding(BaselineForecast forecast, int[] periods)
    {
        this.forecast = forecast;
        this.periods = periods;
        MeanParts[] parts = forecast.Parts;
        inShares = forecast.IsPositive && Array.TrueForAll(parts, part => part.Level > 0);
        effects = Array.ConvertAll(parts, part => inShares ? Math.Max(-1, part.Season / part.Level) : part.Season);
    }

    /// <summary>A sentence for each season that stands out, or one to say that none does.</summary>
    /// <param name="forecast">The forecast.</param>
    /// <param name="periods">The lengths of the seasons that the mixture has, shortest first.</param>
    public static string[] Sentences(BaselineForecast forecast, int[] periods)
    {
        var finding = new SeasonFinding(forecast, periods);
        string[] sentences = [.. periods.Select(finding.Sentence).OfType<string>()];
        if (sentences.Length > 0 || forecast.Time.Cycles is not [var shortest, ..])
        {
            return sentences;
        }

        bool seesTwice = forecast.Observations >= 2 * Math.Floor(shortest);
        return
        [
            seesTwice ? "No seasonal pattern stands out." : "The history is too short to tell a season from noise.",
        ];
    }

    private string? Sentence(int period)
    {
        NamedCycle cycle = NamedCycle.Of(forecast.Time, period);
        SeasonalEffect[] profile = Profile(cycle, period);
        if (profile.Length == 0)
        {
            return null;
        }

        SeasonalEffect peak = profile.MaxBy(effect => effect.Size)!;
        SeasonalEffect trough = profile.MinBy(effect => effect.Size)!;

        // The harmonics of a smooth cycle have already passed a test, with far fewer degrees of freedom.
        bool wasTested = cycle.IsSmooth && period > CalendarCycles.LongestShortSeason;
        if (!(peak.Size > 0 && trough.Size < 0) || !(wasTested || StandsOut(profile, period)))
        {
            return null;
        }

        return $"Over {cycle.Name} it is highest {peak.When} ({Above(peak.Size)}) "
            + $"and lowest {trough.When} ({Amount(trough.Size)} below).";
    }

    /// <summary>
    /// The mean effect of each named time. They are taken over the longest season, so that the others cancel.
    /// </summary>
    private SeasonalEffect[] Profile(NamedCycle cycle, int period)
    {
        double[] own = effects;
        if (cycle.IsSmooth && periods[0] < period)
        {
            own = MemberPath.MovingAverage(effects, periods[0]);
        }

        int length = periods[^1] - (periods[^1] % period);
        IEnumerable<IGrouping<string, int>> times = Enumerable
            .Range(0, length)
            .Where(h => forecast.Open(h) == h)
            .GroupBy(cycle.When);
        return [.. times.Select(time => new SeasonalEffect(time.Key, time.Average(h => own[h])))];
    }

    /// <summary>
    /// Whether the effects are too large for noise. Each rests on one value a cycle, so with none their squares,
    /// over the variance of such a mean, would sum to a chi-square.
    /// </summary>
    private bool StandsOut(SeasonalEffect[] profile, int period)
    {
        double unit = inShares ? forecast.Level(0) : 1;
        double cycles = Math.Max(1, forecast.Observations / (double)period);
        double error = forecast.Deviation(0) / Math.Sqrt(cycles);
        if (error == 0)
        {
            return true;
        }

        double chiSquare = profile.Sum(effect => Math.Pow(effect.Size * unit / error, 2));
        return Tails.ChiSquare(chiSquare, profile.Length - 1) < Significance;
    }

    private string Above(double size) =>
        inShares && size >= LargestPercentage
            ? $"{RoundNumbers.Significant(1 + size, digits: 2)} times the level"
            : $"{Amount(size)} above the level";

    private string Amount(double size) =>
        inShares ? RoundNumbers.Percent(size) : RoundNumbers.Significant(Math.Abs(size), digits: 2);

    private sealed record SeasonalEffect(string When, double Size);
}
