using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>The reasons to doubt an adjustment.</summary>
internal static class AdjustmentWarnings
{
    /// <summary>There are up to five tests, so one at 5% would often fail by chance.</summary>
    private const double FailingLevel = 0.01;

    /// <summary>With fewer cycles than this, the season is rough and new data will revise it.</summary>
    private const int SettledCycles = 5;

    /// <summary>One pair of outliers a cycle apart may be chance.</summary>
    private const int LeastRecurring = 2;

    /// <summary>A season's departures cancel over a cycle. An episode's keep more than this share.</summary>
    private const double OneSidedShare = 0.8;

    public static IEnumerable<Warning> Of(
        AdjustmentSample sample,
        ComponentFit fit,
        DataParts parts,
        SeasonalAdjustmentResult result
    )
    {
        List<Warning> warnings = [.. NoticeWarnings.Of(sample.Notices)];
        warnings.AddRange(result.Tests.SelectMany(test => test.Warnings));
        IEnumerable<IGrouping<string, TestResult>> failed = result.Tests.Where(Fails).GroupBy(test => test.Alternative);
        warnings.AddRange(failed.Select(tests => Failed(tests, sample)));

        double cycle = Math.Max(fit.System.Period, fit.Groups.Max(group => group.Cycle));
        if (!fit.HasSeason)
        {
            cycle = sample.Cycles.Lengths[0];
        }

        if (Vectors.CountObserved(sample.Values) < SettledCycles * Math.Floor(cycle))
        {
            string name = AdjustmentSentences.NameOf(cycle, sample.Time);
            string text =
                Invariant($"The data covers {name} fewer than {SettledCycles} times, ")
                + (fit.HasSeason ? "so that season is rough." : "which may be too few to show a season.");
            warnings.Add(new Warning(WarningCode.SmallSample, text));
        }

        if (FirstRecurringOutlier(sample, parts) is { } time)
        {
            string text =
                $"From {time}, values were set aside at the same places in successive cycles, so the season may have "
                + "broken there. If so, adjust each side apart.";
            warnings.Add(new Warning(WarningCode.SuspectData, text));
        }

        int missing = result.Observed.Count(double.IsNaN);
        if (missing > 0)
        {
            string text =
                $"The adjusted series and the irregular are empty for {Wording.Count(missing, "missing value")}. "
                + "The other parts are estimated there.";
            warnings.Add(new Warning(WarningCode.MissingValues, text));
        }

        if (sample.Calendar is { HasList: true, Applies: false })
        {
            string cause = $"periods that are {sample.Time.Grid.Spacing} have no calendar effects";
            warnings.Add(new Warning(WarningCode.DroppedTerm, $"The given holidays are left out, since {cause}."));
        }

        int negative = result.Adjusted.Count(value => value < 0);
        if (negative > 0 && !result.Observed.Any(value => value < 0))
        {
            string text =
                $"The data is never negative, but the adjusted series is in {Wording.Count(negative, "period")}, "
                + "where the season adds more than the value.";
            warnings.Add(new Warning(WarningCode.SuspectData, text));
        }

        return warnings;
    }

    /// <summary>
    /// A sudden change of the season passes for outliers, which the tests do not see. An episode that outlasts a cycle
    /// on one side of the trend, as a lockdown does, is no sign of that.
    /// </summary>
    private static string? FirstRecurringOutlier(AdjustmentSample sample, DataParts parts)
    {
        if (sample.Time.Grid.ClockStep is not null)
        {
            return null;
        }

        int cycle = (int)sample.Cycles.Lengths[0];
        bool IsLongEpisode(List<int> run)
        {
            double[] departures = [.. run.Select(row => parts.Irregular[row])];
            return run.Count > cycle && Math.Abs(departures.Sum()) > OneSidedShare * departures.Sum(Math.Abs);
        }

        IEnumerable<int> rows = parts.OddRuns().Where(run => !IsLongEpisode(run)).SelectMany(run => run);
        HashSet<int> odd = [.. rows.Where(row => sample.Closures[row] == Closure.Open)];
        int[] recurring = [.. odd.Where(row => odd.Contains(row + cycle))];
        return recurring.Length >= LeastRecurring ? sample.Time.Label(recurring.Min()) : null;
    }

    private static bool Fails(TestResult test) => test.PValue < FailingLevel;

    private static Warning Failed(IGrouping<string, TestResult> tests, AdjustmentSample sample)
    {
        string names = Wording.List(tests.Select(test => test.Name));
        string cause =
            tests.Key == ResidualEffects.TradingDayAlternative && !sample.Calendar.Learns
                ? "They were not looked for."
                : "The pattern may change faster than the model's does. Where it broke, adjust each side apart.";
        return new Warning(WarningCode.Biased, $"The adjusted series fails {names} at 1%: {tests.Key}. {cause}");
    }
}
