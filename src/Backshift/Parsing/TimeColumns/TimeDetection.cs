using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Finds the columns that give the time, by their content in the first rows and by their names. This class says which
/// columns qualify, and <see cref="TimeCandidates"/> ranks them.
/// </summary>
/// <param name="names">The name of each column, as the source has it.</param>
/// <param name="rows">The first rows.</param>
/// <param name="id">The id column, or -1.</param>
/// <param name="isVariable">For each column, whether a formula names it.</param>
/// <param name="rules">What is already known.</param>
internal sealed partial class TimeDetection(string[] names, List<Row> rows, int id, bool[] isVariable, ReadRules rules)
{
    private const int CellsGlancedAt = 3;
    private const int RowsTriedWithPattern = 20;

    // Numbers under a name that says nothing must keep their pattern for this many rows, lest it be chance.
    private const int FewestRunningRows = 4;
    private const int FewestDatesInFirstColumn = 3;
    private const int FewestDatesInLaterColumn = 8;

    private readonly TimeSample sample = new(names, rows, id);

    private readonly TimePattern? pattern = rules.TimeFormat is null ? null : new TimePattern(rules.TimeFormat);

    /// <summary>The first column other than the id, where most files have their time.</summary>
    private int FirstColumn => id == 0 ? 1 : 0;

    /// <summary>
    /// The time that the user named: one column, with the finer ones that it needs, or several from coarse to fine.
    /// </summary>
    public TimeEvidence Named(int[] columns)
    {
        TimeEvidence evidence = FindByPattern([columns[0]]) ?? sample.Examine(columns[0]);
        foreach (int column in columns.AsSpan(1))
        {
            TimeEvidence? finer = sample.Refine(evidence, column, TimeNames.Within(names[column]), isTrusted: true);
            if (finer is null && rows.Count > 0)
            {
                throw new InputException(
                    $"Column {Wording.Quote(names[column])} does not hold a finer part of the time in "
                        + $"{Wording.Quote(names[columns[0]])}."
                );
            }

            evidence = finer ?? evidence;
        }

        return columns.Length == 1 && evidence.Repeats ? sample.Complete(evidence) : evidence;
    }

    /// <summary>The best candidate, or null where the rows have no time.</summary>
    public TimeEvidence? Find()
    {
        if (FindByPattern([.. Enumerable.Range(0, names.Length).Where(column => column != id)]) is { } given)
        {
            return sample.Complete(given);
        }

        var candidates = new TimeCandidates();
        for (int column = 0; column < names.Length && !candidates.AreEnough; column++)
        {
            if (IsWorthExamining(column))
            {
                Consider(column, candidates);
            }
        }

        bool areTransactions = rules.Aggregation is not null;
        if (areTransactions)
        {
            RefuseSeveral(candidates.SpelledNames);
        }

        if (candidates.AreUnconvincing)
        {
            RefuseUnreadable();
        }

        TimeEvidence? best = candidates.Best(expectsRepeats: areTransactions);
        return best is { Reader.Parts: [] } ? OfOwnTable(best) : best;
    }

    /// <summary>Whether a column that is not the time still only dates or numbers the rows.</summary>
    public bool IsIndex(int column, bool hasTime)
    {
        TimeName name = TimeNames.Of(names[column]);
        if (name == TimeName.RowNumber)
        {
            return NumbersRows(column, hasTime);
        }

        if (name == TimeName.None || names.Length == 1)
        {
            return false;
        }

        // Beside a time, a column T of whole numbers may as well be a temperature.
        TimeEvidence evidence = sample.Examine(column);
        bool mayBeMeasurement = evidence.Meaning == NumericTime.None || (name == TimeName.Period && evidence.IsCount);
        return evidence.IsRegular || (hasTime && !mayBeMeasurement);
    }

    /// <summary>The best of the columns that the user's pattern reads; null if there is no pattern to go by.</summary>
    private TimeEvidence? FindByPattern(int[] columns)
    {
        if (pattern is null || rows.Count == 0 || columns.Length == 0)
        {
            return null;
        }

        bool MayFit(int column) =>
            rows.Take(RowsTriedWithPattern).Any(row => row.HoldsDate(column) || pattern.Read(row[column]).IsTime);

        var candidates = new TimeCandidates();
        foreach (int column in columns.Where(MayFit).TakeWhile(_ => !candidates.AreEnough))
        {
            if (sample.Examine(column, pattern) is { IsSpelled: true } evidence)
            {
                candidates.AddSpelled(evidence, HasTimeName(column));
            }
        }

        if (rules.Aggregation is not null)
        {
            RefuseSeveral(candidates.SpelledNames);
        }

        // A file of future values may spell its times in a usual way.
        TimeEvidence? best = candidates.Best(expectsRepeats: rules.Aggregation is not null);
        if (best is null && !rules.Lenient)
        {
            throw PatternMisfit(columns.FirstOrDefault(HasTimeName, columns[0]));
        }

        return best;
    }

    private bool HasTimeName(int column) => TimeNames.Of(names[column]).NamesTime();

    private bool IsWorthExamining(int column)
    {
        if (column == id)
        {
            return false;
        }

        if (rows.Count == 0)
        {
            return HasTimeName(column) && !isVariable[column];
        }

        return HasTimeName(column) || column == FirstColumn || StartsLikeTime(column);
    }

    /// <summary>A quick look at the first cells, which spares most columns of a wide file a full examination.</summary>
    private bool StartsLikeTime(int column)
    {
        for (int row = 0; row < Math.Min(rows.Count, CellsGlancedAt); row++)
        {
            ParsedTime time = rows[row].TimeAt(column);
            // A count starts at 1. Years, and all other numbers that stand for dates, are large.
            bool isUnlikelyNumber = time.Form == TimeForm.Number && time.Number is not (1 or >= UsualYears.Earliest);
            if (time.IsTime ? !isUnlikelyNumber : UnreadableTimes.LooksLikeTime(rows[row][column]))
            {
                return true;
            }
        }

        return false;
    }

    private void Consider(int column, TimeCandidates candidates)
    {
        TimeEvidence evidence = sample.Examine(column);
        if (evidence.IsSpelled || rows.Count == 0)
        {
            candidates.AddSpelled(sample.Complete(evidence), HasTimeName(column));
            return;
        }

        // Numbers in the only column, the id apart, are the series itself.
        bool isOnlyColumn = names.Length == (id < 0 ? 1 : 2);
        if (evidence.Meaning == NumericTime.None || isOnlyColumn)
        {
            return;
        }

        if (NameVouchesFor(column, evidence))
        {
            candidates.AddNamedNumbers(evidence.IsCount ? evidence : sample.Complete(evidence));
            return;
        }

        TimeEvidence? unnamed = !isVariable[column] && candidates.WantsUnnamed ? JudgeUnnamed(column, evidence) : null;
        if (unnamed is not null)
        {
            candidates.AddUnnamedNumbers(unnamed);
        }
    }

    /// <summary>Whether a column's name is reason enough to take its bare numbers for times.</summary>
    private bool NameVouchesFor(int column, TimeEvidence evidence)
    {
        // A column that a formula names is a variable, unless its numbers leave little doubt.
        if (HasTimeName(column))
        {
            return !isVariable[column] || evidence.IsRegular || !evidence.IsCount;
        }

        // One word of a longer name, as in fiscal_year or sales_per_day, says less.
        TimeName word = TimeNames.Within(names[column]);
        if (!word.NamesTime() || evidence.IsCount)
        {
            return false;
        }

        return evidence.IsRegular || (word is TimeName.Date or TimeName.Year && !isVariable[column]);
    }

    /// <summary>Numbers under a name that says nothing are the time only if they can hardly be anything else.</summary>
    private TimeEvidence? JudgeUnnamed(int column, TimeEvidence evidence)
    {
        // Years that repeat may have their quarters or months in the next column.
        if (evidence is { Meaning: NumericTime.Year, Repeats: true } && column + 1 < names.Length)
        {
            TimeEvidence? finer = sample.Refine(evidence, column + 1, TimeName.Period, isTrusted: true);
            return finer is not null && sample.Complete(finer) is { IsRegular: true } complete ? complete : null;
        }

        // So may days their hours, anywhere; and transactions repeat their days.
        if (
            evidence is { Meaning: NumericTime.CompactDate, MostlyRepeats: true }
            && rows.Count >= FewestDatesInLaterColumn
        )
        {
            TimeEvidence complete = sample.Complete(evidence);
            return !complete.MostlyRepeats || rules.Aggregation is not null ? complete : null;
        }

        bool isFirst = column == FirstColumn;
        int fewestDates = isFirst ? FewestDatesInFirstColumn : FewestDatesInLaterColumn;
        bool isPlausible = evidence.Meaning switch
        {
            NumericTime.Count => IsPlausibleCount(column, evidence),
            NumericTime.Year when isFirst => evidence.IsRegular,
            NumericTime.Year => evidence.IsRunning && rows.Count >= FewestRunningRows,
            NumericTime.CompactDate or NumericTime.YearMonth => rows.Count >= fewestDates && !evidence.MostlyRepeats,
            NumericTime.YearQuarter or NumericTime.YearWeek or NumericTime.ShortMonth => rows.Count
                >= FewestDatesInLaterColumn
                && (evidence.Rises || evidence.Falls),
            NumericTime.Unix => evidence.IsRegular && rows.Count >= FewestDatesInLaterColumn,
            _ => evidence.IsRegular && (isFirst || rows.Count >= FewestDatesInLaterColumn),
        };
        return isPlausible ? evidence : null;
    }

    private bool IsPlausibleCount(int column, TimeEvidence evidence)
    {
        // A file of future values numbers its own rows, not the periods of the data.
        if (rules.Lenient || !evidence.IsRunning)
        {
            return false;
        }

        bool startsAtOrigin = evidence.Times[0].Number is 0 or 1;
        bool looksLikeCount = rows.Count >= FewestRunningRows && (column == FirstColumn || startsAtOrigin);
        return looksLikeCount || TimeNames.Of(names[column]) == TimeName.RowNumber;
    }

    /// <summary>
    /// Whether a column with a name such as "index" numbers the rows, and is not, say, a price index.
    /// </summary>
    private bool NumbersRows(int column, bool hasTime)
    {
        if (column == 0 && names[0].Length == 0)
        {
            return true;
        }

        TimeEvidence evidence = sample.Examine(column);
        return evidence.IsCount && (evidence.IsRunning || (column == 0 && hasTime && evidence.IsRegular));
    }
}
