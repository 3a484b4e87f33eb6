using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;
using static Backshift.Forecasting.PageWording;

namespace Backshift.Forecasting;

/// <summary>
/// The total that a report opens with: a few figures, a few sentences, a chart and any sums over time.
/// </summary>
/// <param name="sum">The sum of the means of the series that are in it.</param>
/// <param name="reconciled">The grand total of a batch with subtotals, which alone has limits; otherwise null.</param>
internal sealed class BatchTotal(SumOfMeans sum, Forecast? reconciled)
{
    /// <summary>This year and the next, say. More are left to their table.</summary>
    private const int MostHeadlineSums = 2;

    private readonly ForecastPath path = reconciled is null ? sum.ToPath() : ForecastPath.Of(reconciled);

    /// <summary>The sum over the horizon.</summary>
    public double Ahead => path.Means.Sum();

    public TimeIndex Time => path.Time;

    /// <summary>Whether it is set against a year in which some of its series were new, or have gaps.</summary>
    public bool LacksPartOfLastYear => LastYear is not null && sum.WholeCount < sum.Count;

    private int Count => reconciled?.Reconciliation?.SeriesCount ?? sum.Count;

    private ForecastTotal? Total => reconciled?.Reconciliation?.Total;

    private PeriodSum[] Sums => reconciled?.Reconciliation?.Sums is { } sums ? [.. sums] : sum.Sums;

    private string SumNoun => reconciled?.Reconciliation?.Sums?.Noun ?? sum.SumNoun;

    private double? LastYear => path.YearEarlier is { IsWhole: true } earlier ? earlier.Sum : null;

    private int ComparedPeriods => path.YearEarlier?.Values.Length ?? Time.Length;

    private double Compared => path.Means.Take(ComparedPeriods).Sum();

    /// <summary>Whether a series is part of the total.</summary>
    public bool Holds(SeriesFigures series) => reconciled is not null || series.Peers == sum;

    /// <summary>A series' or a subtotal's part of the total, where that means something.</summary>
    public double? ShareOf(SeriesFigures series) =>
        Holds(series) && !sum.HasNegative && Ahead > 0 ? series.Ahead / Ahead : null;

    /// <param name="seriesCount">The number of series in the batch.</param>
    /// <param name="leftOut">Sentences on those that are not in the total.</param>
    public IEnumerable<Section?> Sections(int seriesCount, IEnumerable<Message> leftOut)
    {
        string subject = Count == seriesCount ? $"all {Whole(Count)}" : $"{Whole(Count)} of the {Whole(seriesCount)}";
        string opening = $"The forecast for {Stretch(Time)} is {Round(Ahead)}, summed over {subject} series.";
        Message[] sentences = [opening + AgainstLastYear(), HowSure(), .. leftOut];
        yield return new FieldSection("total", "", [.. Figures(seriesCount)])
        {
            Place = SectionPlace.Opening,
            IsHeadline = true,
        };
        yield return new NoteSection("findings", "", sentences) { Place = SectionPlace.Opening };
        yield return new ChartSection(
            $"The total, {Noun(Time)} by {Noun(Time)}",
            () => path.ToChart(reconciled, isSmall: false),
            Main: true
        );
        yield return new NoteSection("total_notes", "", [.. Cautions()]);
        yield return SumsTable();
    }

    private static string Between(Interval range)
    {
        double width = range.Upper - range.Lower;
        return $"{RoundNumbers.Within(range.Lower, width, 3)} and {RoundNumbers.Within(range.Upper, width, 3)}";
    }

    /// <summary>Such as "an 80% chance".</summary>
    private static string Chance(Interval range)
    {
        string level = Wording.Number(range.Level);
        bool startsWithVowel = level[0] == '8' || (int)range.Level is 11 or 18;
        return $"{(startsWithVowel ? "an" : "a")} {level}% chance";
    }

    private IEnumerable<Field> Figures(int seriesCount)
    {
        yield return new("from", "", Time.Label(0));
        yield return new("to", "", Time.Label(Time.Length - 1));
        yield return new("mean", "", Ahead);
        yield return new("series", "", Count);
        yield return new("compared_mean", "", Compared);
        yield return new("last_year", "", LastYear);
        string ahead = Time.Length == 1 ? Noun(Time) : Wording.Count(Time.Length, Noun(Time));
        yield return new("", $"Next {ahead}", Round(Ahead));
        IReadOnlyList<Interval> ranges = Total?.Intervals ?? [];
        foreach (Interval range in ranges)
        {
            yield return new($"lo{Forecast.LevelKey(range.Level)}", "", range.Lower);
            yield return new($"hi{Forecast.LevelKey(range.Level)}", "", range.Upper);
        }

        if (SeriesFigures.QuotedInterval(ranges) is { } k)
        {
            string span = Between(ranges[k]).Replace(" and ", " to ", StringComparison.Ordinal);
            yield return new("", $"{Wording.Number(ranges[k].Level)}% range", span);
        }

        if (SeriesFigures.ChangeOn(LastYear, Compared) is { } change)
        {
            yield return new("", ComparedPeriods < Time.Length ? "First year on last" : "On last year", Change(change));
        }

        // One sum that lies wholly ahead only repeats the first figure.
        PeriodSum[] few = Sums is { Length: <= MostHeadlineSums } and not [{ Actual: 0 }] ? Sums : [];
        foreach (PeriodSum each in few.Where(each => double.IsFinite(each.Mean)))
        {
            yield return new("", $"Whole {SumName(SumNoun, each)}", Round(each.Mean));
        }

        string counted = Count == seriesCount ? Whole(Count) : $"{Whole(Count)} of {Whole(seriesCount)}";
        if (few.Length == 0 || Count < seriesCount)
        {
            yield return new("", "Series in the total", counted);
        }
    }

    private string AgainstLastYear()
    {
        if (LastYear is not { } lastYear)
        {
            return Time.Frequency == Frequency.Count ? "" : " There is no full record of a year earlier to compare.";
        }

        string subject = ComparedPeriods < Time.Length ? $"Its first year comes to {Round(Compared)}, which" : "That";
        string relation = SeriesFigures.ChangeOn(lastYear, Compared) is { } change
            ? $"is {MoreOrLess(change)}"
            : "compares with";
        string sentence = $" {subject} {relation} the {Round(lastYear)} of the same stretch a year earlier.";
        if (reconciled is not null && Distortion.Of(reconciled, path) is { } distortion)
        {
            // The model of a sum with gaps is fitted to a history that makes up for them, so its amounts are not these.
            sentence += LacksPartOfLastYear
                ? $" The comparison includes {distortion.Name}."
                : $" {distortion.Sentence}";
        }

        if (!LacksPartOfLastYear)
        {
            return sentence;
        }

        int lacking = sum.Count - sum.WholeCount;
        string rest = sum.LikeForLike is { } alike ? $"; for the others alone the change is {Change(alike)}" : "";
        return $"{sentence} {Series(lacking, "is new or has", "are new or have")} gaps in that stretch{rest}.";
    }

    private Message HowSure()
    {
        if (reconciled is null)
        {
            return "This sum has no range, since the series' own ranges do not add up to one. "
                + Message.Of($"Forecasting with {Setting.Subtotals} and {Setting.Total} gives it.");
        }

        if (Total is { Intervals.Count: > 0 })
        {
            IEnumerable<string> chances = Total.Intervals.Select(range =>
                $"{Chance(range)} of a total between {Between(range)}"
            );
            return $"There is {string.Join(", and ", chances)}.";
        }

        if (SeriesFigures.QuotedInterval(reconciled[0].Intervals) is not { } k)
        {
            return "No range was asked for.";
        }

        Interval first = reconciled[0].Intervals[k];
        string sentence = $"There is {Chance(first)} of a total between {Between(first)} for {Period(Time, 0)}";
        if (Time.Length == 1)
        {
            return $"{sentence}.";
        }

        string last = $"between {Between(reconciled[^1].Intervals[k])} for {Period(Time, Time.Length - 1)}";
        return Message.Of(
            $"{sentence}, and {last}. Forecasting with {Setting.Total} gives the range of the whole sum."
        );
    }

    /// <summary>The grand total's warnings, less the one on failed series, which the opening has told.</summary>
    private IEnumerable<Message> Cautions()
    {
        IEnumerable<Warning> warnings = reconciled?.Warnings ?? [];
        if (reconciled?.Reconciliation is { LeftOut.Count: > 0 })
        {
            warnings = warnings.Except(reconciled.OwnWarnings.Where(own => own.Code == WarningCode.Fallback).Take(1));
        }

        return warnings.Select(warning => warning.Explanation);
    }

    private TableSection? SumsTable()
    {
        PeriodSum[] sums = Sums;
        if (sums.Length == 0)
        {
            return null;
        }

        TableColumn[] Limits(Interval first, int k)
        {
            string key = Forecast.LevelKey(first.Level);
            string level = Wording.Number(first.Level);
            return
            [
                new($"lo{key}", $"{level}% from", i => sums[i].Intervals[k].Lower) { Spell = Amount },
                new($"hi{key}", $"{level}% to", i => sums[i].Intervals[k].Upper) { Spell = Amount },
            ];
        }

        bool lacksValues = Array.Exists(sums, each => each.Missing > 0);
        TableColumn[] columns =
        [
            new("time", SumNoun, i => sums[i].Time),
            new("actual", "so far", i => sums[i].Actual) { Spell = Amount },
            new("mean", "expected in all", i => sums[i].Mean) { Spell = Amount },
            .. sums[0].Intervals.SelectMany(Limits),
            new("missing", lacksValues ? "values missing" : "", i => sums[i].Missing),
        ];
        return new TableSection("sums", $"The total by {SumNoun}", sums.Length, columns) { IsEssential = true };
    }
}
