using Backshift.Inference;
using Backshift.Presentation;
using static Backshift.Forecasting.PageWording;

namespace Backshift.Forecasting;

/// <summary>The tables of a report that have a row and a small chart for each series or subtotal.</summary>
internal static class FigureTables
{
    /// <summary>The series, largest first, and then those that failed.</summary>
    public static TableSection OfSeries(IEnumerable<SeriesFigures> kept, FailedRow[] failed, BatchTotal? total)
    {
        SeriesFigures[] rows = [.. kept.OrderByDescending(row => Math.Abs(row.Ahead))];
        bool differInPeriods = total is null && rows.DistinctBy(row => (row.First, row.Last)).Skip(1).Any();
        Cell Notes(SeriesFigures row)
        {
            List<string> remarks = [.. ForecastRankings.Remarks(row)];
            if (differInPeriods || total?.Holds(row) == false)
            {
                remarks.Add($"{(total is null ? "" : "not in the total: ")}for {row.First} to {row.Last}");
            }

            return remarks.Count == 0 ? default(Cell) : string.Join("; ", remarks);
        }

        TableColumn OrEmpty(TableColumn column) => column with { At = i => i < rows.Length ? column.At(i) : default };
        Cell ReasonOf(FailedRow row) => Cell.Of($"{row.Status}: " + row.Reason);

        var margin = new TableColumn("margin", $"{LevelOf(rows)}% range", i => rows[i].RelativeMargin)
        {
            Spell = share => $"\u00B1{Percent(share)}",
        };
        TableColumn[] columns =
        [
            new("id", "series", i => i < rows.Length ? rows[i].Title : failed[i - rows.Length].Title),
            .. Amounts(rows, total, hasSumRange: false).Append(margin).Select(OrEmpty),
            new("notes", "notes", i => i < rows.Length ? Notes(rows[i]) : ReasonOf(failed[i - rows.Length])),
        ];
        return Ranked("series", rows.Length + failed.Length, columns) with { HasFilter = true };
    }

    /// <summary>The subtotals by one part of the id.</summary>
    public static TableSection OfSubtotals(string part, SeriesFigures[] rows, BatchTotal? total)
    {
        TableColumn ByPeriod(PeriodSum first, int k) =>
            new("", SumName(rows[0].Sums!.Noun, first), i => rows[i].Sums?[k].Mean) { Spell = Amount };
        static Cell Notes(SeriesFigures row)
        {
            string? failures = row.LeftOut == 0 ? null : $"lacks {Whole(row.LeftOut)} failed";
            string?[] remarks = [failures, ForecastRankings.NotableDistortion(row)?.Name];
            string text = string.Join("; ", remarks.OfType<string>());
            return text == "" ? default(Cell) : text;
        }

        TableColumn[] columns =
        [
            new("id", part, i => rows[i].Title),
            .. Amounts(rows, total, hasSumRange: true),
            .. rows[0].Sums is null or [{ Actual: 0 }] ? [] : rows[0].Sums!.Select(ByPeriod),
            new("notes", "notes", i => Notes(rows[i])),
        ];
        return Ranked("rows", rows.Length, columns);
    }

    private static string LevelOf(SeriesFigures[] rows) => rows[0].Level is { } level ? Wording.Number(level) : "";

    private static TableSection Ranked(string key, int count, TableColumn[] columns) =>
        new(key, "", count, columns)
        {
            IsRanked = true,
            IsShownWhole = true,
            IsEssential = true,
        };

    private static TableColumn[] Amounts(SeriesFigures[] rows, BatchTotal? total, bool hasSumRange)
    {
        string level = LevelOf(rows);
        bool passesYear = Array.Exists(rows, row => row.LastYear is not null && row.ComparedPeriods < row.Periods);
        bool addUp = Array.TrueForAll(rows, row => row.AddsUp);
        return
        [
            new("", "history and forecast", i => new Cell(rows[i].Line)),
            new("mean", addUp ? "forecast" : "average forecast", i => rows[i].Ahead) { Spell = Amount },
            new("lower", hasSumRange ? $"{level}% from" : "", i => rows[i].SumRange?.Lower) { Spell = Amount },
            new("upper", hasSumRange ? $"{level}% to" : "", i => rows[i].SumRange?.Upper) { Spell = Amount },
            new("share", "share", i => total?.ShareOf(rows[i])) { Spell = Percent },
            new("compared_mean", passesYear ? "its first year" : "", i => rows[i].Compared) { Spell = Amount },
            new("last_year", "last year", i => rows[i].LastYear) { Spell = Amount },
            new("change", "change", i => rows[i].Change) { Spell = Change },
        ];
    }
}
