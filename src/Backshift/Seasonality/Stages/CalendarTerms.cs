using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>
/// The calendar of an adjustment. Days and hours lose the effects that the automatic forecast finds. In weeks, months
/// and quarters its terms are estimated again, beside weaker ones: a forecast does well to pass over a doubtful
/// effect, but an adjusted series would still show it.
/// </summary>
internal sealed class CalendarTerms
{
    /// <summary>Trading days enter at about the level of AIC, well before a test at 5% would find them.</summary>
    private const double TradingDayLevel = 0.15;

    private const double EventLevel = 0.05;

    /// <summary>Shopping days change over the decades, so trading days may drift by a wave for each.</summary>
    private const int YearsPerWave = 10;

    /// <summary>In fewer periods than nine years of quarters, a weak term is more likely an outlier.</summary>
    private const int LeastForWeakTerms = 36;

    private readonly TimeIndex time;
    private readonly CalendarPattern? pattern;
    private readonly PeriodDays? periods;

    public CalendarTerms(TimeIndex time, double[] values, SeasonalAdjustment settings, CancellationToken cancellation)
    {
        this.time = time;
        Learns = settings.Calendar == CalendarHandling.Auto;
        HasList = settings.Holidays.Count > 0;
        Design rows = Design.Build(formula: null, new Series("y", time, values), "adjust", DesignFeatures.None);
        var finder = new Forecaster { Calendar = settings.Calendar, Holidays = settings.Holidays };
        pattern = CalendarPattern.Find(rows, finder, cancellation);
        FoundShifts = pattern?.Over(time) ?? new CalendarShift[time.Length];
        DayShifts = pattern is DayPattern days ? AsTheyFell(days) : new CalendarShift[time.Length];
        if (PeriodDays.Suits(time))
        {
            periods = new PeriodDays(time, WeeksEndOnDate);
            Groups = [.. PeriodGroups(periods)];
        }
    }

    /// <summary>Whether effects are looked for, beyond those of given holidays.</summary>
    public bool Learns { get; }

    /// <summary>Whether holidays were given.</summary>
    public bool HasList { get; }

    /// <summary>Whether the periods can have calendar effects at all.</summary>
    public bool Applies => periods is not null || DayFinder.Suits(time);

    public bool HasTradingDays => periods is not null && !PeriodDays.AreWeeks(time);

    /// <summary>Whether any given holiday has an effect.</summary>
    public bool UsesList =>
        pattern is DayPattern days
            ? Array.Exists(days.Events, found => found.Rule is ListedDays)
            : Array.Exists(Groups, group => group.IsGiven);

    public bool WeeksEndOnDate => pattern is PeriodPattern { WeeksEndOnDate: true };

    /// <summary>Whether the shifts are factors.</summary>
    public bool InLogs => pattern?.InLogs ?? false;

    /// <summary>What the automatic forecast's finder gives each period.</summary>
    public CalendarShift[] FoundShifts { get; }

    /// <summary>The shifts that are taken out before the model is fitted, which are those of days and hours.</summary>
    public CalendarShift[] DayShifts { get; }

    /// <summary>The regressors of weeks, months and quarters.</summary>
    public ColumnGroup[] Groups { get; } = [];

    private bool IsShort => time.Length < LeastForWeakTerms;

    private static WeekdayCount[] DayCounts => [.. PeriodCandidate.ForMonths[1].Terms.Cast<WeekdayCount>()];

    /// <summary>How many more of each day of the week the periods have than their share.</summary>
    public double[][] TradingDayColumns() => Array.ConvertAll(DayCounts, term => term.Column(periods!));

    /// <summary>The effects in the data's units, at a level of the model's scale.</summary>
    public IEnumerable<CalendarEffect> Effects(ComponentFit fit, double level)
    {
        if (pattern is DayPattern)
        {
            return pattern.Effects;
        }

        CalendarEffect Report(PeriodTerm term, double size)
        {
            double[] column = term.Column(periods!);
            int runs = Enumerable.Range(0, column.Length).Count(t => column[t] > 0 && (t == 0 || column[t - 1] <= 0));
            return new CalendarEffect(term.Name, fit.Scale.Undo(level + size) - fit.Scale.Undo(level), runs);
        }

        (PeriodTerm Term, double Size)[] terms = [.. fit.Effects.SelectMany(each => each.Group.Terms.Zip(each.Sizes))];
        IEnumerable<CalendarEffect> events = terms
            .Where(each => each.Term is EventWindow)
            .Select(each => Report(each.Term, each.Size));
        if (!Array.Exists(terms, each => each.Term is WeekdayCount))
        {
            return events;
        }

        double SizeOf(WeekdayCount day) =>
            terms
                .Where(each => each.Term is WeekdayCount count && count.Weekdays.Contains(day.Weekdays[0]))
                .Sum(each => each.Size);

        double[] days = Vectors.Centered(Array.ConvertAll(DayCounts, SizeOf));
        return DayCounts.Zip(days, Report).Concat(events);
    }

    /// <summary>A holiday differs from year to year, so each also loses a share of what it missed by.</summary>
    private CalendarShift[] AsTheyFell(DayPattern days)
    {
        CalendarShift Own(CalendarShift shift, int t)
        {
            double more = days.History.GetValueOrDefault(WeekShape.Locate(time, t, days.Shape.Slots).Day);
            return shift == default ? shift : shift with { Effect = shift.Effect + more };
        }

        return [.. FoundShifts.Select(Own)];
    }

    /// <summary>The counts of weekdays against the weekend and of each day, which are shrunk apart.</summary>
    private IEnumerable<ColumnGroup> TradingDayGroups(PeriodDays days, PeriodEffect[] found)
    {
        double level = IsShort ? EventLevel : TradingDayLevel;
        int waves = (int)(time.Length / time.Grid.Cycles[0] / YearsPerWave);
        foreach (PeriodCandidate candidate in PeriodCandidate.ForMonths.Where(each => each.Terms[0] is WeekdayCount))
        {
            double[][] columns = Array.ConvertAll(candidate.Terms, term => term.Column(days));
            var group = new ColumnGroup(ColumnRole.Calendar, columns) { Terms = candidate.Terms };
            bool isFound = Array.Exists(found, effect => candidate.Terms.Contains(effect.Term));
            yield return isFound ? group : group with { Level = level };
            if (waves > 0)
            {
                yield return group.Drifting(waves) with
                {
                    Level = EventLevel,
                };
            }
        }
    }

    private IEnumerable<ColumnGroup> PeriodGroups(PeriodDays days)
    {
        PeriodEffect[] found = (pattern as PeriodPattern)?.Terms ?? [];
        EventWindow[] events = [.. found.Select(effect => effect.Term).OfType<EventWindow>()];
        List<ColumnGroup> groups = [.. events.Select(window => EventGroup(window, days))];
        if (!Learns || !HasTradingDays)
        {
            return groups;
        }

        // The leap day and the week before Easter lead the windows, and are the two that X-13 tries.
        IEnumerable<EventWindow> usual = PeriodCandidate.ForMonths.Select(each => each.Terms[0]).OfType<EventWindow>();
        foreach (EventWindow window in usual.DistinctBy(window => window.Event).Take(2))
        {
            if (!IsShort && !Array.Exists(events, other => other.Event == window.Event))
            {
                groups.Add(EventGroup(window, days) with { Level = EventLevel });
            }
        }

        return groups.Concat(TradingDayGroups(days, found));
    }

    /// <summary>What an event gives a month or a quarter in an average year belongs to the season.</summary>
    private ColumnGroup EventGroup(EventWindow window, PeriodDays days)
    {
        double[] column = window.Column(days);
        int inYear = HasTradingDays ? (int)time.Grid.Cycles[0] : 0;
        for (int place = 0; place < Math.Min(inYear, column.Length); place++)
        {
            double mean = column.Where((_, t) => t % inYear == place).Average();
            for (int t = place; t < column.Length; t += inYear)
            {
                column[t] -= mean;
            }
        }

        return new ColumnGroup(ColumnRole.Calendar, [column])
        {
            Terms = [window],
            IsGiven = window.Event is ListedDays,
        };
    }
}
