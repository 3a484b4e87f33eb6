using Backshift.Data;

namespace Backshift.Parsing;

// The columns of bare numbers.
internal sealed partial record TimeResolver
{
    /// <summary>A column of at least this many rows can be seen to have a meaning despite a few typos.</summary>
    private const int FewestRowsToShowTypo = 20;

    /// <summary>Null if a number is not whole, or is too large.</summary>
    private static TimeColumn? FromCounts(ParsedTime[] numbers)
    {
        var keys = new long[numbers.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            double number = numbers[i].Number;
            keys[i] = (long)number;
            if (keys[i] != number || Math.Abs(number) >= NumericTimes.CountLimit)
            {
                return null;
            }
        }

        return new TimeColumn(TimePrecision.Count, keys);
    }

    /// <summary>The months or compact dates that nearly all the numbers are; otherwise a count.</summary>
    private static NumericTime MeaningOfMost(ParsedTime[] numbers)
    {
        bool MostFit(NumericTime meaning, double above, double below)
        {
            bool Fits(double value) => value > above && value < below && NumericTimes.Read(value, meaning).IsTime;
            return numbers.Count(time => Fits(time.Number)) >= NumericTimes.LeastFittingShare * numbers.Length;
        }

        if (numbers.Length < FewestRowsToShowTypo || numbers[numbers.Length / 2].Number < NumericTimes.LeastYearMonth)
        {
            return NumericTime.Count;
        }

        if (MostFit(NumericTime.YearMonth, NumericTimes.LeastYearMonth, NumericTimes.MostYearMonth))
        {
            return NumericTime.YearMonth;
        }

        bool areDates = MostFit(NumericTime.CompactDate, NumericTimes.LeastCompactDate, NumericTimes.MostCompactDate);
        return areDates ? NumericTime.CompactDate : NumericTime.Count;
    }

    private TimeColumn FromNumbers(ParsedTime[] numbers)
    {
        TimeColumn? usual = ReadAs(UsualMeaning, numbers);
        if (usual is not null && !AreCodedDates(UsualMeaning, numbers))
        {
            return usual;
        }

        double[] values = Array.ConvertAll(numbers, time => time.Number);
        NumericTime meaning = NumericTimeChooser.Choose(values, TimeNames.Within(Name));
        if (meaning is NumericTime.Count or NumericTime.None)
        {
            // One typo among months, such as 192613, must not turn them all into a count with missing values.
            meaning = MeaningOfMost(numbers);
        }

        if (AreCodedDates(meaning, numbers))
        {
            throw UnreadableTimes.Refusal(Name, Spell(numbers[0]), numbers.Select(Spell));
        }

        return ReadAs(meaning, numbers) ?? throw Unreadable(meaning, numbers);
    }

    /// <summary>
    /// Long numbers under a date's name that move by uneven steps, as 310124 and 010224 do, are no count.
    /// </summary>
    private bool AreCodedDates(NumericTime meaning, ParsedTime[] numbers)
    {
        if (meaning != NumericTime.Count || TimeNames.Of(Name) != TimeName.Date)
        {
            return false;
        }

        double[] sorted = [.. numbers.Select(time => time.Number).Distinct().Order()];
        bool isEven = sorted.Zip(sorted.Skip(1), (earlier, later) => later - earlier).Distinct().Count() <= 1;
        bool isRunning = sorted[^1] - sorted[0] < sorted.Length;
        return sorted[^1] >= NumericTimes.LeastLongNumber && !isRunning && (!isEven || sorted[1] - sorted[0] >= 100);
    }

    /// <summary>Null if some number does not fit the meaning.</summary>
    private TimeColumn? ReadAs(NumericTime meaning, ParsedTime[] numbers)
    {
        if (meaning is NumericTime.None or NumericTime.Count)
        {
            return meaning == NumericTime.Count ? FromCounts(numbers) : null;
        }

        var times = new ParsedTime[numbers.Length];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = NumericTimes.Read(numbers[i].Number, meaning);
            if (!times[i].IsTime)
            {
                return null;
            }
        }

        TimeColumn column = FromCalendar(times);
        return NumericTimes.Assumption(meaning) is { } assumption ? column.Noting(Name, assumption) : column;
    }

    private InputException Unreadable(NumericTime meaning, ParsedTime[] numbers)
    {
        bool Fits(double value) =>
            meaning == NumericTime.Count ? double.IsInteger(value) : NumericTimes.Read(value, meaning).IsTime;

        int misfit = Math.Max(0, Array.FindIndex(numbers, time => !Fits(time.Number)));

        // Where the others have a meaning, the cell is at fault and not their spelling.
        bool mayTakePattern =
            meaning is NumericTime.None or NumericTime.Count && PatternFit.IsPossible(numbers.Select(Spell));
        Message pattern = mayTakePattern
            ? Message.Of($"give the pattern of the times with {Setting.TimeFormat}, ")
            : "";
        return Refusal(
            $"has {Spell(numbers[misfit])}, which cannot be read as a time. "
                + Message.Of($"Correct it, {pattern}")
                + Message.Of($"or take the rows as consecutive with {TimeAdvice.NoTime}.")
        );
    }
}
