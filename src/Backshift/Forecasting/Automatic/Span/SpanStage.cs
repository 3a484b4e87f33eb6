using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The span in use. Zeros before a launch are not history, and zeros after a stop are not demand: the members see
/// neither, and say only what a stopped product would sell if it came back.
/// </summary>
/// <param name="Record">The zeros of the series, up to the origin.</param>
/// <param name="ShortestStop">The fewest zeros that can be a stop on this calendar.</param>
/// <param name="WhileSelling">
/// The one value that each regressor has had in every period with a sale; NaN if it has had several. A zero at any
/// other value, as under a flag for closed days, is that regressor's to explain.
/// </param>
internal sealed record SpanStage(ZeroRecord Record, int ShortestStop, double[] WhileSelling) : Stage
{
    public const string SavedKind = "span";

    /// <summary>One or two odd values are outliers, and no stop.</summary>
    private const int FewestZeros = 3;

    /// <summary>Nor is a closure of up to this many days, as over Christmas.</summary>
    private const double LongestClosure = 14;

    /// <summary>
    /// The probability that a stopped product ever returns. Its own history cannot tell, so this is a convention.
    /// </summary>
    private const double EventualReturn = 0.2;

    public override string Kind => SavedKind;

    /// <summary>The time of the first sale, if the zeros before it are left out; otherwise empty.</summary>
    public string Launch { get; init; } = "";

    /// <summary>The time of the last sale.</summary>
    public string LastSale { get; init; } = "";

    public bool IsStopped => Record.Run >= ShortestStop && Record.IsRunTooLong;

    /// <summary>The warning of a stop, if there is one.</summary>
    public Warning[] Warnings => IsStopped ? [new Warning(WarningCode.Stopped, StopWarning)] : [];

    private string StopWarning =>
        $"The series seems to have stopped after {LastSale}, and is forecast as zero. "
        + "If its last zeros stand for data that has not arrived, leave them empty.";

    private string StopSentence =>
        $"The series has been zero for {Wording.Count(Record.Run, "period")} since {LastSale}, too long for a pause, "
        + "so it is forecast as stopped, with a small chance of return.";

    /// <summary>The stage, and the rows from the launch to the stop; null for a series with too few sales.</summary>
    /// <param name="rows">The history, whose response is never negative.</param>
    /// <param name="fewestObservations">The observations that the members need.</param>
    public static StageResult? Find(Design rows, int fewestObservations)
    {
        int first = Array.FindIndex(rows.Response, value => value > 0);
        int end = Array.FindLastIndex(rows.Response, value => value > 0) + 1;
        if (first < 0)
        {
            return null;
        }

        double[] whileSelling = Array.ConvertAll(rows.Regressors, column => OnlyValue(column.Values, rows.Response));
        double[] values = Unexplained(rows, whileSelling);
        bool canTrim = Vectors.CountObserved(rows.Response.AsSpan(first..end)) >= fewestObservations;
        int start = canTrim && IsLaunch(values, first, end, rows.Time) ? first : 0;
        var stage = new SpanStage(ZeroRecord.Of(values.AsSpan(start)), ShortestStopOn(rows.Time), whileSelling)
        {
            Launch = start > 0 ? rows.Time.Label(start) : "",
            LastSale = rows.Time.Label(end - 1),
        };
        return new StageResult(stage, rows.Slice(start, stage.IsStopped && canTrim ? end : rows.Length));
    }

    public static SpanStage Load(DocumentNode saved, int regressors)
    {
        int shortestStop = saved.Integer("shortest_stop", FewestZeros, int.MaxValue);
        double[] whileSelling = saved.Numbers("while_selling", regressors, missing: true);
        return new SpanStage(ZeroRecord.Load(saved), shortestStop, whileSelling)
        {
            Launch = saved.Text("launch"),
            LastSale = saved.Text("last_sale"),
        };
    }

    public override void Save(DocumentNode saved)
    {
        saved.Add("launch", Launch);
        saved.Add("last_sale", LastSale);
        saved.Add("shortest_stop", ShortestStop);
        saved.Add("while_selling", WhileSelling);
        Record.Save(saved);
    }

    public override IEnumerable<string> Sentences()
    {
        if (IsStopped)
        {
            yield return StopSentence;
        }

        if (Launch.Length > 0)
        {
            yield return $"The series starts at {Launch}: the zeros before that are left out.";
        }
    }

    /// <summary>From the zero that proves a stop until the next sale, the members see missing values.</summary>
    public override StageResult Append(Design rows, CancellationToken cancellation)
    {
        double[] values = Unexplained(rows, WhileSelling);
        double[] seen = [.. rows.Response];
        SpanStage stage = this;
        for (int t = 0; t < values.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            stage = double.IsNaN(values[t]) ? stage : stage with { Record = stage.Record.After(values[t]) };
            seen[t] = stage.IsStopped ? double.NaN : seen[t];
        }

        int lastSale = Array.FindLastIndex(values, value => Math.Abs(value) > 0);
        stage = lastSale < 0 ? stage : stage with { LastSale = rows.Time.Label(lastSale) };
        return new StageResult(stage, rows.WithResponse(seen));
    }

    /// <summary>
    /// The probability that the product is on sale so many periods ahead. By Laplace's rule of succession, a pause that
    /// has lasted L periods ends within h more with probability h / (L + h).
    /// </summary>
    public double ChanceOfSelling(int steps) => IsStopped ? EventualReturn * steps / ((double)Record.Run + steps) : 1;

    /// <summary>A launch is a stop read backward, unless the sales may be one season of a seasonal product.</summary>
    private static bool IsLaunch(double[] values, int first, int end, TimeIndex time)
    {
        double cycle = time.Cycles.LastOrDefault();
        bool mayBeOneSeason = end < values.Length && end <= cycle;
        if (first < FewestZeros || mayBeOneSeason)
        {
            return false;
        }

        double[] backward = values[..end];
        Array.Reverse(backward);
        return ZeroRecord.Of(backward).IsRunTooLong;
    }

    private static int ShortestStopOn(TimeIndex time)
    {
        if (time.Length < 2 || time.DateAt(time.Length - 1) - time.DateAt(0) is not { } whole)
        {
            return FewestZeros;
        }

        double periodsInClosure = LongestClosure * (time.Length - 1) / whole.TotalDays;
        return (int)Math.Max(FewestZeros, Math.Round(periodsInClosure) + 1);
    }

    private static double OnlyValue(double[] column, double[] response) =>
        column.Where((_, t) => response[t] > 0).Distinct().Take(2).ToArray() is [var only] ? only : double.NaN;

    /// <summary>The response, with NaN for each zero that a regressor explains.</summary>
    private static double[] Unexplained(Design rows, double[] whileSelling)
    {
        double[] values = [.. rows.Response];
        for (int j = 0; j < whileSelling.Length; j++)
        {
            double[] column = rows.Regressors[j].Values;
            for (int t = 0; t < values.Length && !double.IsNaN(whileSelling[j]); t++)
            {
                values[t] = values[t] == 0 && column[t] != whileSelling[j] ? double.NaN : values[t];
            }
        }

        return values;
    }
}
