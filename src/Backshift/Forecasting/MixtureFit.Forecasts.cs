using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

// Forecasting from the origin, and moving the origin over new rows.
public sealed partial class MixtureFit
{
    /// <summary>A ceiling that costs the median less than this factor is not worth a warning.</summary>
    private const double NoticeableHold = 1.02;

    private static Warning OutOfStep =>
        new(
            WarningCode.Biased,
            "This saved model counts its weekly season in rows, and a holiday among the new rows has moved the "
                + "season off its weekdays. Fit the model again, and the season will follow the day of the week."
        );

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        if (options.ParameterUncertainty)
        {
            throw new InputException(
                Message.Of($"{Setting.ParameterUncertainty} does not apply to the automatic forecast, ")
                    + "whose limits already span many models. It applies to a named model."
            );
        }

        ForecastRows? rows = RowsOf(horizon, options);
        Forecast forecast = ForecastPeriods(rows?.Reach ?? horizon, options);
        return rows is null ? forecast : RowForecast.Of(forecast, rows, options);
    }

    /// <summary>
    /// The same mixture filtered on through later rows, with no refit. A value that is not positive ends the models of
    /// the logarithm.
    /// </summary>
    /// <inheritdoc/>
    public override MixtureFit Append(Table later) => Append(later, CancellationToken.None);

    /// <inheritdoc/>
    public override MixtureFit Append(Table later, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(later);
        (Design rows, FormulaState next) = state.Append(later);
        if (rows.Length == 0)
        {
            return new MixtureFit(next, stages, AllMembers, facts);
        }

        bool neverNegative = facts.NeverNegative && !Array.Exists(rows.Response, value => value < 0);
        (Pipeline movedStages, rows) = stages.Append(rows, cancellation);
        List<Warning> warnings = facts.Warnings.Where(warning => !IsAboutLastRows(warning)).ToList();
        warnings.AddRange(movedStages.Find<SpanStage>()?.Warnings ?? []);
        warnings.AddRange(movedStages.Find<ClosedStage>()?.Warnings ?? []);
        warnings.AddRange(movedStages.Find<CalendarStage>()?.Warnings ?? []);
        MixtureMember[] kept = MembersThatCanTake(rows, warnings);
        if (SlipsOutOfStep(rows.Time) && !warnings.Contains(OutOfStep))
        {
            warnings.Add(OutOfStep);
        }

        warnings.AddRange(OutgrownCounts(rows, cancellation));
        MixtureMember[] moved = Array.ConvertAll(WithDirect(kept), member => member.Append(rows, cancellation));
        MixtureFacts movedFacts = facts with
        {
            NeverNegative = neverNegative,
            Warnings = warnings,
            Actuals = new(next.LastActuals(rows.Length) is { } added ? facts.Actuals.Value?.Then(added) : null),
        };
        return new MixtureFit(next, movedStages, moved, movedFacts);
    }

    /// <summary>
    /// The same mixture filtered on through values that directly follow its last period, with no refit; NaN is missing.
    /// </summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public MixtureFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <summary>
    /// A forecast without its ceiling. A logarithm rises by at most 1, which shows the effect and cannot overflow.
    /// </summary>
    private static MemberForecast Released(MemberForecast forecast)
    {
        if (forecast.UnheldMeans is not { } unheld)
        {
            return forecast;
        }

        double[] means = [.. unheld.Zip(forecast.Means, (free, held) => Math.Min(free, held + 1))];
        return forecast with { Means = means };
    }

    private ForecastRows? RowsOf(int horizon, ForecastOptions options) =>
        state.Rows(horizon, options.Future, followsClock: !options.CountsRows);

    private Forecast ForecastPeriods(int horizon, ForecastOptions options)
    {
        (TimeIndex time, Regressor[] regressors) = state.Future(horizon, options.Future);
        Warning[] leftOut = LogModelsLeftOut(time, regressors);
        MemberForecast[] forecasts = MemberForecasts(time, regressors, options.Cancellation);
        bool[] closed = ClosedIn(time, regressors);
        ForecastPoint[] points = ForecastPoints(time, forecasts, closed, options);
        Warning[] heldDown = HeldDown(time, forecasts, closed, points, options);
        IEnumerable<Warning> ofCalendar = stages.Find<CalendarStage>()?.Pattern.Warnings(time) ?? [];
        string note = "The forecast is the median of the mixture, and the limits are its quantiles.";
        if (facts.NeverNegative && stages.Find<BoundsStage>()?.Lower is null)
        {
            note += " None goes below zero, since the data never did.";
        }

        return new Forecast(this, time, points)
        {
            History = design is null ? null : () => design.History,
            Explanation = new Explanation(this, time, regressors, points),
            Notes = [note],
            OwnWarnings =
            [
                .. leftOut,
                .. facts.Seen.Warnings(time, regressors),
                .. heldDown,
                .. ofCalendar,
                .. Inference.Forecast.Unbounded(points),
            ],
        };
    }

    private bool[] ClosedIn(TimeIndex time, Regressor[]? regressors) =>
        stages.Find<ClosedStage>()?.ClosedIn(time, regressors) ?? new bool[time.Length];

    private MemberForecast[] MemberForecasts(TimeIndex time, Regressor[] regressors, CancellationToken cancellation) =>
        Array.ConvertAll(AllMembers, member => member.Forecast(time, regressors, cancellation));

    private ForecastPoint[] ForecastPoints(
        TimeIndex time,
        MemberForecast[] forecasts,
        bool[] closed,
        ForecastOptions options
    )
    {
        CancellationToken cancellation = options.Cancellation;
        var builder = new ForecastPointBuilder(options.Percents());
        List<MixturePart> parts = [];
        var points = new ForecastPoint[time.Length];
        for (int h = 0; h < points.Length; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            points[h] = closed[h]
                ? builder.Zero(time.Label(h))
                : builder.Build(time.Label(h), Prediction(time, forecasts, h, parts));
        }

        stages.Find<RisingTotalStage>()?.KeepFromFalling(points);
        return points;
    }

    /// <summary>The distribution of one open period. It reads the list of parts, which the next call refills.</summary>
    private IPredictiveDistribution Prediction(
        TimeIndex time,
        MemberForecast[] forecasts,
        int period,
        List<MixturePart> parts
    )
    {
        ResponseTransform transform = ResponseTransform.Of(Formula.Response);
        ValueRange range = ValueRange.Of(stages, facts.NeverNegative);
        GatherParts(forecasts, period, parts);
        (forecasts[^1] as DirectForecast)?.Periods[period]?.Join(parts, transform);
        MixturePrediction normal = default;
        if (parts.Count > 0)
        {
            stages.PutBack(parts, time, period);
            normal = new MixturePrediction(new NormalMixture(parts), transform, range);
        }
        else if (!HasCountMember)
        {
            throw new EstimationException($"The data says nothing about {time.Label(period)}.");
        }

        return HasCountMember || IsStopped ? WithMassAtZero(normal, forecasts, period, range) : normal;
    }

    /// <summary>Fills the list with a part for each member that has a normal forecast of one period.</summary>
    private void GatherParts(MemberForecast[] forecasts, int period, List<MixturePart> parts)
    {
        double totalWeight = 0;
        for (int i = 0; i < members.Length; i++)
        {
            if (IsNormal(forecasts[i], period))
            {
                totalWeight += members[i].Weight;
            }
        }

        parts.Clear();
        for (int i = 0; i < members.Length; i++)
        {
            if (IsNormal(forecasts[i], period))
            {
                double weight = members[i].Weight / totalWeight;
                forecasts[i].AddParts(parts, period, weight, members[i].InLogs);
            }
        }
    }

    /// <summary>The warning for a median that would be higher without the members' ceilings.</summary>
    private Warning[] HeldDown(
        TimeIndex time,
        MemberForecast[] forecasts,
        bool[] closed,
        ForecastPoint[] points,
        ForecastOptions options
    )
    {
        if (Array.TrueForAll(forecasts, forecast => forecast.UnheldMeans is null))
        {
            return [];
        }

        ForecastPoint[] released = ForecastPoints(time, Array.ConvertAll(forecasts, Released), closed, options);
        for (int h = 0; h < points.Length; h++)
        {
            if (points[h].Value > 0 && released[h].Value > NoticeableHold * points[h].Value)
            {
                string text =
                    $"The forecast is held down, first at {time.Label(h)}: growth is not compounded far beyond the "
                    + "largest value seen, and never past ten times it. If the growth will last, fit an ARIMA model "
                    + "of the logarithm with a drift.";
                return [new Warning(WarningCode.Biased, text)];
            }
        }

        return [];
    }

    /// <summary>The warning for models of the logarithm that would need their own forecasts fed back.</summary>
    private Warning[] LogModelsLeftOut(TimeIndex time, Regressor[] regressors)
    {
        int first = MixtureMember.FirstFedBack(regressors);
        if (first >= time.Length || !members.Any(member => member.InLogs))
        {
            return [];
        }

        string cause =
            "The saved models of the logarithm cannot be fed their own forecasts, which they need from "
            + $"{time.Label(first)} on";
        if (members.All(member => member.InLogs))
        {
            throw new InputException($"{cause}. Fit the model again.");
        }

        return [new(WarningCode.DroppedTerm, $"{cause}, so they are left out there. Fit the model again.")];
    }

    /// <summary>
    /// All members, or with a warning only those of the data itself, if a new value has no logarithm.
    /// </summary>
    private MixtureMember[] MembersThatCanTake(Design rows, List<Warning> warnings)
    {
        int notPositive = Array.FindIndex(rows.Response, value => value <= 0);
        if (notPositive < 0 || !Array.Exists(members, member => member.InLogs))
        {
            return members;
        }

        string cause = $"The value at {rows.Where(notPositive)} is not positive";
        MixtureMember[] kept = Array.FindAll(members, member => !member.InLogs);
        if (kept.Length == 0)
        {
            throw new InputException($"{cause}, and every model of this forecast is of the logarithm. Fit it again.");
        }

        warnings.Add(new Warning(WarningCode.DroppedTerm, $"{cause}, so the models of the logarithm are left out."));
        return MixtureMember.Normalize(kept);
    }

    /// <summary>Only a model that release 1.0 saved counts the season of weekday data in rows.</summary>
    private bool SlipsOutOfStep(TimeIndex appended) =>
        appended.HasWeekdaySeason
        && Array.Exists(members, member => member.CountsWeekInRows)
        && WholeWeeks.Following(appended).Holidays > 0;
}
