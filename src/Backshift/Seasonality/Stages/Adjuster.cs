using Backshift.Arima;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>
/// Chooses and fits the model of an adjustment: the outliers, then the scale, then which seasons and calendar terms
/// the data shows.
/// </summary>
internal sealed class Adjuster(AdjustmentSample sample, OutlierHandling outliers, CancellationToken cancellation)
{
    /// <summary>Logarithms pass over zeros, which must then be few: one value in this many.</summary>
    private const int ValuesPerZero = 20;

    /// <summary>Most seasons are shares of the level, so logarithms get this much log-likelihood.</summary>
    private const double LogsAdvantage = 1;

    /// <summary>The likelihood-ratio statistic that a short season must pass, which noise seldom does.</summary>
    private const double SeasonPrice = 6;

    /// <summary>The chance that noise is given a long cycle, which its octaves share.</summary>
    private const double LongCycleLevel = 0.01;

    /// <summary>A series with no season is left alone, unless a calendar term is beyond doubt.</summary>
    private const double NoSeasonLevel = 1e-4;

    private readonly ColumnGroup[] candidates = [.. sample.Calendar.Groups, .. sample.Cycles.Groups(sample.Length)];

    public ComponentFit Fit()
    {
        ResponseTransform[] transforms = Transforms();
        Interruptions found = FindOutliers(transforms[0]);
        ComponentFit fit = BestScale(transforms, found);
        if (outliers == OutlierHandling.Auto)
        {
            fit = OutlierReview.Run(fit, cancellation);
        }

        fit = WithDoubtfulTerms(WithShortSeasonIfShown(fit));
        fit = fit.Shrunken(Shown(fit), cancellation);
        ColumnGroup[] idle = [.. fit.Effects.Where(IsIdle).Select(effect => effect.Group)];
        return idle.Length == 0 ? fit : fit.Shrunken([.. fit.Groups.Except(idle)], cancellation);
    }

    /// <summary>In data with no noise, the finder may take rounding for a holiday, whose effect is then nil.</summary>
    private static bool IsIdle(GroupEffect effect) =>
        effect.Group is { Role: ColumnRole.Calendar, IsGiven: false, Terms: [EventWindow] }
        && Vectors.Largest(effect.Sizes) < ModelScale.LeastChange;

    /// <summary>The scales to try, the likelier first.</summary>
    private ResponseTransform[] Transforms()
    {
        if (sample.GivenTransform != ResponseTransform.None)
        {
            return [sample.GivenTransform];
        }

        double[] values = sample.Ordinary;
        bool hasFewZeros = ValuesPerZero * values.Count(value => value == 0) <= Vectors.CountObserved(values);
        bool allowsLogs = hasFewZeros && !Array.Exists(values, value => value < 0);
        return allowsLogs ? [ResponseTransform.Log, ResponseTransform.None] : [ResponseTransform.None];
    }

    /// <summary>
    /// The airline model screens a short season. Otherwise a rough fit takes the seasons out first; outliers bend that
    /// fit, so it is made again without them, and the search starts afresh.
    /// </summary>
    private Interruptions FindOutliers(ResponseTransform transform)
    {
        if (outliers == OutlierHandling.None)
        {
            return Interruptions.None;
        }

        bool hasOneShortSeason = sample.Cycles.LongCycles.Length == 0 && !sample.Closures.HasClosedSeason;
        if (hasOneShortSeason && Interruptions.SuitsSeasonal(sample.Ordinary))
        {
            CalendarTerms calendar = sample.Calendar;
            double LessCalendar(double value, int t) =>
                double.IsNaN(sample.Ordinary[t]) ? double.NaN : calendar.FoundShifts[t].Undo(value, calendar.InLogs);

            return Interruptions.InSeasonal(
                [.. sample.Values.Select(LessCalendar)],
                sample.Cycles.Period,
                cancellation
            );
        }

        Interruptions first = ScreenAdjusted(transform, Interruptions.None);
        return first.OddRows.Length + first.ShiftRows.Length == 0 ? first : ScreenAdjusted(transform, first);
    }

    private Interruptions ScreenAdjusted(ResponseTransform transform, Interruptions known)
    {
        ComponentFit start = Start(transform, sample.Ordinary, known);
        ComponentFit rough = start.Shrunken(start.Groups, cancellation);
        ModelParts parts = ModelParts.Of(sample, rough, cancellation);
        double Adjusted(double value, int t) =>
            rough.Scale.Undo(rough.Scale.Apply(value) - parts.Season[t] - parts.Calendar[t]);

        double[] adjusted = [.. sample.Ordinary.Select(Adjusted)];
        Interruptions found = Interruptions.InAdjusted(adjusted, cancellation);
        bool isHourly = sample.Time.Grid.IsFinerThanDays;
        return isHourly && sample.Time.PeriodsInWeek is { } week ? found.WithLastingShifts(adjusted, week) : found;
    }

    /// <summary>The scales are compared on the same values, which leaves out any zeros.</summary>
    private ComponentFit BestScale(ResponseTransform[] transforms, Interruptions found)
    {
        ComponentFit Estimated(ResponseTransform transform, double[] values) =>
            Start(transform, values, found).WithBestVariances(cancellation);

        if (transforms.Length == 1)
        {
            return Estimated(transforms[0], sample.Ordinary);
        }

        double[] positive = Array.ConvertAll(sample.Ordinary, value => value > 0 ? value : double.NaN);
        ComponentFit inLogs = Estimated(ResponseTransform.Log, positive);
        ComponentFit plain = Estimated(ResponseTransform.None, positive);
        if (inLogs.LogLikelihood + LogsAdvantage >= plain.LogLikelihood)
        {
            return inLogs;
        }

        return sample.Ordinary.Contains(0) ? Estimated(ResponseTransform.None, sample.Ordinary) : plain;
    }

    private ComponentFit Start(ResponseTransform transform, double[] values, Interruptions found)
    {
        double[] used = found.Blank(values);
        var scale = ModelScale.Of(transform, used);
        ColumnGroup[] groups = [found.Steps(sample.Length), .. candidates.Where(group => group.Level == 1)];
        var system = ComponentSystem.Usual(sample.Cycles.Period, hasMemory: sample.Time.Grid.ClockStep is not null);
        return new ComponentFit(scale, Array.ConvertAll(used, scale.Apply), found, groups, system);
    }

    /// <summary>
    /// The fit with the calendar terms that are still to be tested. They join only now, since in a short series they
    /// could explain an outlier away.
    /// </summary>
    private ComponentFit WithDoubtfulTerms(ComponentFit fit)
    {
        ColumnGroup[] doubtful = Array.FindAll(candidates, group => group.Level < 1);
        return doubtful.Length == 0
            ? fit
            : (fit with { Groups = [.. fit.Groups, .. doubtful] }).WithBestVariances(cancellation);
    }

    private ComponentFit WithShortSeasonIfShown(ComponentFit fit)
    {
        if (fit.System.Period == 1)
        {
            return fit;
        }

        ComponentFit without = (fit with { System = fit.System.WithoutSeason() }).WithBestVariances(cancellation);
        return 2 * (fit.LogLikelihood - without.LogLikelihood) > SeasonPrice ? fit : without;
    }

    /// <summary>The groups that pass their tests. One octave that does brings in all of its cycle.</summary>
    private ColumnGroup[] Shown(ComponentFit fit)
    {
        GroupRegression regression = fit.Regression(cancellation);
        ColumnGroup[] sure = Array.FindAll(fit.Groups, group => group.Level == 1 && group.Role != ColumnRole.Season);
        bool IsShown(IGrouping<double, ColumnGroup> cycle)
        {
            ColumnGroup[] octaves = [.. cycle.Where(group => !group.IsDrift)];
            ColumnGroup[] Rivals(ColumnGroup octave) => [.. sure, .. octaves.Except([octave])];
            return Array.Exists(octaves, each =>
                regression.Test(each, Rivals(each)).PValue < LongCycleLevel / octaves.Length
            );
        }

        IEnumerable<ColumnGroup> harmonics = fit.Groups.Where(group => group.Role == ColumnRole.Season);
        ColumnGroup[] seasons = [.. harmonics.GroupBy(group => group.Cycle).Where(IsShown).SelectMany(cycle => cycle)];
        bool hasSeason = fit.System.Period > 1 || seasons.Length > 0;
        bool Passes(ColumnGroup group)
        {
            if (group.IsGiven || group.Role == ColumnRole.Shift || (hasSeason && group.Level == 1))
            {
                return true;
            }

            IEnumerable<ColumnGroup> steady = group.IsDrift ? fit.Groups.Where(other => !other.IsDrift) : sure;
            double level = hasSeason ? group.Level : NoSeasonLevel;
            return regression.Test(group, [.. steady.Except([group])]).PValue < level;
        }

        return [.. fit.Groups.Where(group => group.Role != ColumnRole.Season && Passes(group)), .. seasons];
    }
}
