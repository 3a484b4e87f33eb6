using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Finds the calendar effects of weeks, months and quarters, as regressors in a model with ARIMA errors: the airline
/// model, as in X-13, or ARIMA(0,1,1) for weeks and for under three years.
/// </summary>
internal sealed class PeriodFinder
{
    /// <summary>Habits change, so older years than these say little of the next.</summary>
    private const int MostYears = 20;

    /// <summary>With fewer years, a month's calendar cannot be told from its season.</summary>
    private const int LeastYears = 3;

    /// <summary>Logarithms pass over zeros, which must then be few: one value in this many.</summary>
    private const int ValuesPerZero = 10;

    private readonly Design rows;
    private readonly ResponseScale scale;
    private readonly double[][] regressors;

    /// <summary>The season of the errors' model; 1 for none.</summary>
    private readonly int season;
    private readonly CancellationToken cancellation;

    private PeriodFinder(Design rows, bool inLogs, CancellationToken cancellation)
    {
        this.rows = rows;
        this.cancellation = cancellation;
        scale = new ResponseScale(inLogs ? Logarithms(rows.Response) : rows.Response, inLogs);
        regressors = Screening.Columns(rows.Time, rows.Regressors);
        int inYear = PeriodsInYear(rows.Time);
        bool showsSeason = Vectors.CountObserved(scale.Values) >= LeastYears * inYear;
        season = showsSeason && !PeriodDays.AreWeeks(rows.Time) ? inYear : 1;
    }

    /// <summary>The pattern of periods that <see cref="PeriodDays.Suits"/>; null where there is none.</summary>
    public static PeriodPattern? Find(Design whole, Forecaster settings, CancellationToken cancellation)
    {
        Design rows = whole.Slice(Math.Max(0, whole.Length - (MostYears * PeriodsInYear(whole.Time))), whole.Length);
        bool inLogs = Multiplies(whole);
        int first = OutlierDetector.FirstSearchedRow(inLogs ? Logarithms(rows.Response) : rows.Response);
        var finder = new PeriodFinder(rows.Slice(Math.Min(first, rows.Length - 1), rows.Length), inLogs, cancellation);

        PeriodCandidate[] given = [.. PeriodCandidate.Given(settings.Holidays)];
        PeriodCandidate[] learnt = settings.Calendar == CalendarHandling.Auto ? finder.Learnable() : [];
        PeriodPattern pattern = finder.Estimate([.. given, .. learnt]);
        IEnumerable<string> names = given.Select(candidate => candidate.Terms[0].Name);
        string[] idle = [.. names.Except(pattern.Terms.Select(effect => effect.Term.Name))];
        return pattern.Terms.Length + idle.Length == 0 ? null : pattern with { WithoutEffect = idle };
    }

    private static int PeriodsInYear(TimeIndex time) => (int)Math.Round(time.Grid.Cycles[0]);

    /// <summary>Whether effects are shares of the level, as they are in data that stays above zero.</summary>
    private static bool Multiplies(Design rows) =>
        rows.Transform == ResponseTransform.None
        && !Array.Exists(rows.Response, value => value < 0)
        && ValuesPerZero * rows.Response.Count(value => value == 0) <= Vectors.CountObserved(rows.Response);

    private static double[] Logarithms(double[] values) =>
        Array.ConvertAll(values, value => value > 0 ? Math.Log(value) : double.NaN);

    private static DatedCandidate Date(PeriodCandidate candidate, PeriodDays periods) =>
        new(candidate, Array.ConvertAll(candidate.Terms, term => term.Column(periods)));

    /// <summary>The reading with each window that has a first estimate bent for it.</summary>
    private static Reading Bend(Reading reading, List<PeriodEffect> rough)
    {
        DatedCandidate Bent(DatedCandidate dated) =>
            rough.Find(effect => effect.Term == dated.Candidate.Terms[0]) is { Term: EventWindow window } found
                ? Date(dated.Candidate with { Terms = [window.BentFor(found.Size)] }, reading.Periods)
                : dated;

        return reading with
        {
            Candidates = Array.ConvertAll(reading.Candidates, Bent),
        };
    }

    private PeriodCandidate[] Learnable()
    {
        if (PeriodDays.AreWeeks(rows.Time))
        {
            return PeriodCandidate.ForWeeks;
        }

        return season > 1 ? PeriodCandidate.ForMonths : [];
    }

    /// <summary>
    /// Effects and outliers bias the model of the errors, so where the first search finds any, the model is fitted
    /// again without them, and the search starts afresh.
    /// </summary>
    private PeriodPattern Estimate(PeriodCandidate[] candidates)
    {
        var none = new PeriodPattern(scale.InLogs, Terms: []);
        if (candidates.Length == 0 || FitErrors(scale.Values) is not { } model)
        {
            return none;
        }

        Reading[] readings = [.. WeekDatings().Select(endOnDate => Read(candidates, endOnDate))];
        (Reading reading, PeriodSearch search) = Search(readings, model);
        if (!search.IsEmpty && FitErrors(search.Cleaned()) is { } better)
        {
            List<PeriodEffect> rough = scale.InLogs ? search.Effects() : [];
            (reading, search) = Search(Array.ConvertAll(readings, each => Bend(each, rough)), better);
        }

        PeriodEffect[] effects = [.. search.Effects()];
        return new PeriodPattern(scale.InLogs, effects)
        {
            WeeksEndOnDate = reading.WeeksEndOnDate,
            Reported = Array.ConvertAll(effects, effect => Report(effect, reading.Periods)),
        };
    }

    /// <summary>
    /// An effect in the data's units, at the median of the last year's values. That of a window is summed over the
    /// periods that have shared it, since a factor is not the sum of its parts.
    /// </summary>
    private CalendarEffect Report(PeriodEffect effect, PeriodDays periods)
    {
        IEnumerable<double> observed = rows.Response.Where(value => !double.IsNaN(value));
        double level = NoiseScale.Median([.. observed.TakeLast(PeriodsInYear(rows.Time))]);
        double Change(double share)
        {
            double moved = LevelChange.Of(share * effect.Size, scale.InLogs).Apply(level);
            return rows.Transform.Undo(moved) - rows.Transform.Undo(level);
        }

        double change = effect.Term is EventWindow window
            ? window.Column(periods).Sum(Change) / window.Shares(periods).Sum()
            : Change(1);
        return new CalendarEffect(effect.Term.Name, change, effect.Occurrences);
    }

    /// <summary>
    /// Whether a week's date is its last day. Nothing says so, so both are tried, the likelier first: a week that is
    /// dated by a Friday or a Saturday usually ends then.
    /// </summary>
    private bool[] WeekDatings()
    {
        if (!PeriodDays.AreWeeks(rows.Time))
        {
            return [false];
        }

        bool isLikelyEnd = rows.Time.DateAt(0)?.DayOfWeek is DayOfWeek.Friday or DayOfWeek.Saturday;
        return [isLikelyEnd, !isLikelyEnd];
    }

    private Reading Read(PeriodCandidate[] candidates, bool weeksEndOnDate)
    {
        var periods = new PeriodDays(rows.Time, weeksEndOnDate);
        return new Reading(weeksEndOnDate, periods, Array.ConvertAll(candidates, each => Date(each, periods)));
    }

    /// <summary>The search under the first reading of the dates, unless the other is clearly better.</summary>
    private (Reading Reading, PeriodSearch Search) Search(Reading[] readings, ScreeningModel model)
    {
        PeriodSearch[] searches = Array.ConvertAll(readings, reading => new PeriodSearch(
            scale.Values,
            regressors,
            model.Dynamics,
            reading.Candidates,
            cancellation
        ));
        bool prefersLast = searches[^1].Criterion + PeriodCandidate.ExpectedPrice < searches[0].Criterion;
        return prefersLast ? (readings[^1], searches[^1]) : (readings[0], searches[0]);
    }

    private ScreeningModel? FitErrors(double[] values) => Screening.Fit(values, regressors, season, cancellation);

    /// <summary>The candidates as they fall under one reading of the weeks' dates.</summary>
    private sealed record Reading(bool WeeksEndOnDate, PeriodDays Periods, DatedCandidate[] Candidates);
}
