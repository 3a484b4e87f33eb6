using Backshift.Data;

namespace Backshift.Parsing;

// What is refused where no one column can be taken for the time.
internal sealed partial class TimeDetection
{
    /// <summary>An order has the dates of its placing and its shipping, and sums by either look as sound.</summary>
    private static void RefuseSeveral(List<string> dateColumns)
    {
        if (dateColumns.Count > 1)
        {
            string choices = Wording.List(dateColumns.Select(Wording.Quote), "or");
            throw new InputException(
                Message.Of($"The rows could be aggregated by {choices}. Name one with {Setting.TimeColumn}.")
            );
        }
    }

    /// <summary>
    /// Tables that stand side by side each start with a time column of the same name. The formula's columns take the
    /// times of their own table.
    /// </summary>
    private TimeEvidence OfOwnTable(TimeEvidence found)
    {
        int first = found.Reader.Main;
        bool IsTwin(int column) =>
            names[column].Equals(names[first], StringComparison.OrdinalIgnoreCase)
            && rows.Exists(row => !row[column].SequenceEqual(row[first]));

        int[] twins = names[first] == "" ? [] : [.. Enumerable.Range(first, names.Length - first).Where(IsTwin)];
        if (twins.Length == 0)
        {
            return found;
        }

        int TimeFor(int variable) => twins.LastOrDefault(twin => twin < variable, first);
        IEnumerable<int> used = Enumerable.Range(0, names.Length).Where(column => isVariable[column] || rules.IsWide);
        return used.Select(TimeFor).Distinct().ToArray() switch
        {
            [] => found,
            [int own] => own == first ? found : sample.Examine(own),
            _ => throw new InputException(
                $"Several columns called {Wording.Quote(names[first])} have different times, as tables do that stand "
                    + "side by side. Use the columns of one table, or put them all on one column of times."
            ),
        };
    }

    private InputException PatternMisfit(int column)
    {
        Row example = rows.Find(row => !pattern!.Read(row[column]).IsTime) ?? rows[0];
        return new InputException(
            Message.Of($"The pattern {Wording.Quote(pattern!.Text)} of {Setting.TimeFormat} does not fit the times: ")
                + $"column {Wording.Quote(names[column])} has {Wording.Quote(example[column].ToString())}."
        );
    }

    /// <summary>
    /// Rows under a time column that cannot be read may be in any order, so they are not quietly taken as they stand.
    /// </summary>
    private void RefuseUnreadable()
    {
        for (int column = 0; column < names.Length; column++)
        {
            if (column == id || isVariable[column] || names.Length == 1)
            {
                continue;
            }

            Row? example = HasTimeName(column) || HoldsTimesUnnamed(column) ? FirstUnreadable(column) : null;
            if (example is not null)
            {
                throw UnreadableTimes.Refusal(names[column], example[column].ToString(), CellsOf(column));
            }
        }

        RefuseNumbersLikeTimes();
    }

    private string[] CellsOf(int column) => [.. rows.Select(row => row[column].ToString())];

    private bool HoldsTimesUnnamed(int column)
    {
        bool IsNumberOrWords(Row row) => NumberText.IsNumber(row[column]) || !UnreadableTimes.HasDigits(row[column]);

        if (rows.Take(CellsGlancedAt).All(IsNumberOrWords))
        {
            return false;
        }

        bool hasTimeWord = TimeNames.Within(names[column]).NamesTime();
        return UnreadableTimes.FillColumn(
            CellsOf(column),
            hasTimeWord,
            mayRepeat: id >= 0 || rules.Aggregation is not null
        );
    }

    /// <summary>Numbers in the first column that are times of some kind, whatever their name.</summary>
    private void RefuseNumbersLikeTimes()
    {
        int column = FirstColumn;
        if (column + 1 >= names.Length || isVariable[column] || rows.Count < FewestDatesInLaterColumn)
        {
            return;
        }

        TimeEvidence evidence = sample.Examine(column);
        if (!evidence.IsNumeric || evidence.Repeats)
        {
            return;
        }

        if (!evidence.Rises && Array.TrueForAll(evidence.Times, time => UnreadableTimes.EndsInYear(time.Number)))
        {
            throw UnreadableTimes.Refusal(names[column], rows[0][column].ToString(), CellsOf(column));
        }

        if (evidence is { Falls: true, IsRegular: true } && evidence.Times[^1].Number >= UsualYears.Earliest)
        {
            Message name = evidence.IsCount ? Message.Of($"name it with {Setting.TimeColumn}, ") : "";
            throw new InputException(
                $"Column {Wording.Quote(names[column])} falls steadily, as times do where the newest comes first. "
                    + Message.Of(
                        $"Put the oldest row first, {name}or take the rows as they stand with {TimeAdvice.NoTime}."
                    )
            );
        }
    }

    private Row? FirstUnreadable(int column)
    {
        TimeEvidence evidence = sample.Examine(column);
        if (!evidence.IsNumeric)
        {
            return rows.Find(row => !row[column].IsEmpty && !evidence.Reader.Read(row).IsTime);
        }

        // Numbers that rise show the rows to be in order, whatever they mean.
        bool isSurelyTime = TimeNames.Of(names[column]) is TimeName.Date or TimeName.Year;
        bool mayBeOutOfOrder = evidence.Falls || (isSurelyTime && !evidence.Rises);
        return mayBeOutOfOrder ? rows[0] : null;
    }
}
