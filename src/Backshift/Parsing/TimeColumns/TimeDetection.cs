using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Finds the columns that give the time, by their content in the first rows and by their names.</summary>
internal sealed class TimeDetection(string[] names, List<Row> sample, int id, bool[] isVariable, ReadRules rules)
{
    private const int MostCandidates = 20;

    private readonly int[] units = NumberUnits(sample, id);

    /// <summary>The time that the user named: one column, with the finer ones that it needs, or several from coarse to fine.</summary>
    public TimeEvidence Named(int[] columns)
    {
        TimeEvidence evidence = Look(columns[0]);
        foreach (int column in columns.AsSpan(1))
        {
            evidence = Refined(evidence, column, TimeNames.Within(names[column]), anyName: true)
                ?? (
                    sample.Count == 0
                        ? evidence
                        : throw new InputException(
                            $"Column {Wording.Quote(names[column])} does not hold a finer part of the time in {Wording.Quote(names[columns[0]])}."
                        )
                );
        }

        return columns.Length == 1 && evidence.Repeats ? Completed(evidence) : evidence;
    }

    /// <summary>The best candidate, or null where the rows have no time.</summary>
    public TimeEvidence? Find()
    {
        List<TimeEvidence> dated = [],
            numbered = [],
            counted = [];
        TimeEvidence? weak = null;
        int first = id == 0 ? 1 : 0;
        for (int column = 0; column < names.Length && dated.Count + numbered.Count < MostCandidates; column++)
        {
            TimeName exact = TimeNames.Of(names[column]),
                loose = TimeNames.Within(names[column]);
            bool named = exact is not (TimeName.None or TimeName.RowNumber);
            if (
                column == id
                || (sample.Count == 0 && (!named || isVariable[column]))
                || (!named && column != first && !MayBeTime(column))
            )
            {
                continue;
            }

            TimeEvidence evidence = Look(column);
            if (evidence.IsSpelled || sample.Count == 0)
            {
                dated.Insert(
                    named
                        ? dated.FindLastIndex(other => TimeNames.Of(other.Reader.Name) != TimeName.None) + 1
                        : dated.Count,
                    Completed(evidence)
                );
            }
            else if (evidence.Meaning == NumericTime.None || names.Length - (id < 0 ? 0 : 1) == 1)
            {
                continue;
            }
            else if (
                (
                    named
                    || (
                        loose is not (TimeName.None or TimeName.RowNumber)
                        && evidence.Meaning != NumericTime.Count
                        && (loose is TimeName.Date or TimeName.Year || evidence.IsRegular)
                    )
                ) && (!isVariable[column] || evidence.IsRegular || (named && evidence.Meaning != NumericTime.Count))
            )
            {
                (evidence.Meaning == NumericTime.Count ? counted : numbered).Add(
                    evidence.Meaning == NumericTime.Count ? evidence : Completed(evidence)
                );
            }
            else if (
                !isVariable[column]
                && (weak is null || weak.Meaning == NumericTime.Count)
                && Unnamed(evidence, column == first, exact) is { } found
            )
            {
                weak = weak is null || found.Meaning != NumericTime.Count ? found : weak;
            }
        }

        if (rules.Aggregation is not null && dated.Count > 1)
        {
            throw new InputException(
                $"The rows could be aggregated by {Wording.List(dated.Select(one => Wording.Quote(one.Reader.Name)), "or")}. Name one with --time."
            );
        }

        List<TimeEvidence> all = [.. dated, .. numbered, .. counted];
        TimeEvidence? best = (rules.Aggregation is null ? all.Find(one => !one.MostlyRepeats) : null)
            ?? (all.Count > 0 ? all[0] : null);
        if (best is null && weak?.Meaning is null or NumericTime.Count)
        {
            RefuseUnreadable();
        }

        return best ?? weak;
    }

    /// <summary>Whether a column that is not the time still only dates or numbers the rows.</summary>
    public bool IsIndex(int column, bool hasTime) =>
        TimeNames.Of(names[column]) switch
        {
            TimeName.None => false,
            TimeName.RowNumber => (column == 0 && names[0].Length == 0)
                || Look(column) is { Meaning: NumericTime.Count, IsRunning: true }
                || (column == 0 && hasTime && Look(column) is { Meaning: NumericTime.Count, IsRegular: true }),

            // Beside a time, T may as well be a temperature.
            var name => Look(column) is var evidence
                && names.Length > 1
                && (
                    evidence.IsRegular
                    || (
                        hasTime
                        && evidence.Meaning != NumericTime.None
                        && (name != TimeName.Period || evidence.Meaning != NumericTime.Count)
                    )
                ),
        };

    private static int[] NumberUnits(List<Row> sample, int id)
    {
        var units = new int[sample.Count];
        var known = new Dictionary<string, int>(StringComparer.Ordinal);
        for (int i = 0; i < units.Length && id >= 0; i++)
        {
            string unit = sample[i][id].ToString();
            units[i] = known.TryAdd(unit, known.Count) ? known.Count - 1 : known[unit];
        }

        return units;
    }

    private TimeEvidence Look(int column) =>
        new(new TimeReader(column, names[column], []), sample, units, TimeNames.Within(names[column]));

    /// <summary>A quick look at the first cells, which spares most columns of a wide file the full one.</summary>
    private bool MayBeTime(int column)
    {
        for (int i = 0; i < Math.Min(sample.Count, 3); i++)
        {
            Stamp stamp = DateText.Read(sample[i][column]);
            if (stamp.IsTime && (stamp.Form != StampForm.Number || stamp.Number is 1 or >= 1600))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Numbers under a name that says nothing are the time only where they could hardly be anything else.</summary>
    private TimeEvidence? Unnamed(TimeEvidence evidence, bool isFirst, TimeName name)
    {
        int column = evidence.Reader.Main;
        if (evidence.Meaning == NumericTime.Count)
        {
            bool fromStart = evidence.Stamps[0].Number is 0 or 1;
            return
                !rules.Lenient
                && evidence.IsRunning
                && (name == TimeName.RowNumber || (sample.Count >= 4 && (isFirst || fromStart)))
                ? evidence
                : null;
        }

        if (evidence is { Meaning: NumericTime.Year, Repeats: true } && column + 1 < names.Length)
        {
            return Refined(evidence, column + 1, TimeName.Period, anyName: true) is { IsRegular: true } finer
                ? finer
                : null;
        }

        bool plausible = evidence.Meaning switch
        {
            NumericTime.Year => isFirst ? evidence.IsRegular : evidence.IsRunning && sample.Count >= 4,
            NumericTime.CompactDate or NumericTime.YearMonth => sample.Count >= (isFirst ? 3 : 8)
                && !evidence.MostlyRepeats,
            _ => evidence.IsRegular && (isFirst || sample.Count >= 8),
        };
        return plausible ? evidence : null;
    }

    /// <summary>Adds the month, day, hour and so on from other columns, for as long as the rows need them to differ.</summary>
    private TimeEvidence Completed(TimeEvidence evidence)
    {
        foreach (
            TimeName unit in (ReadOnlySpan<TimeName>)
                [
                    TimeName.Month,
                    TimeName.Week,
                    TimeName.Quarter,
                    TimeName.Day,
                    TimeName.Hour,
                    TimeName.Period,
                    TimeName.Minute,
                    TimeName.None,
                ]
        )
        {
            for (int column = 0; column < names.Length && evidence.MayBeCoarse; column++)
            {
                // Under any other name only a neighbour counts, and only if it holds words or clock times.
                bool suits =
                    unit != TimeName.None
                        ? TimeNames.Within(names[column]) == unit
                        : Math.Abs(column - evidence.Reader.Main) == 1
                            && sample.Count > 0
                            && !sample[0][column].IsEmpty
                            && !NumberText.IsNumber(sample[0][column]);
                if (
                    suits
                    && column != id
                    && !evidence.Reader.Uses(column)
                    && Refined(evidence, column, unit, anyName: unit == TimeName.None) is { } finer
                )
                {
                    evidence = finer;
                }
            }
        }

        return evidence;
    }

    private TimeEvidence? Refined(TimeEvidence coarse, int column, TimeName name, bool anyName)
    {
        bool hasClock = Array.Exists(coarse.Stamps, stamp =>
            stamp.Form is StampForm.Date or StampForm.Unordered && stamp.Key % TimeSpan.TicksPerDay != 0
        );
        TimeName[] tried =
            name is not (TimeName.None or TimeName.Period or TimeName.Date or TimeName.RowNumber) ? [name]
            : coarse.Meaning == NumericTime.Year
                ? (
                    Array.TrueForAll(coarse.Stamps, year => year == coarse.Stamps[0])
                        ? [TimeName.Month, TimeName.Quarter]
                        : [TimeName.Quarter, TimeName.Month]
                )
            : anyName || (sample.Count > 0 && sample[0][column].Contains(':')) ? [TimeName.Hour]
            : [];
        TimeEvidence? best = null;
        foreach (TimeName unit in tried)
        {
            bool clashes =
                unit == TimeName.Hour
                && (
                    hasClock
                    || coarse.Meaning is not (NumericTime.None or NumericTime.Serial or NumericTime.CompactDate)
                );
            var finer = new TimeEvidence(coarse.Reader.With(column, unit), sample, units, TimeName.None);
            best = !clashes && finer.IsSpelled && finer.Stamps.Length > (best?.Stamps.Length ?? 0) ? finer : best;
        }

        return best;
    }

    /// <summary>Rows under a time column that cannot be read may be in any order, so they are not quietly taken as they stand.</summary>
    private void RefuseUnreadable()
    {
        for (int column = 0; column < names.Length; column++)
        {
            if (
                column == id
                || isVariable[column]
                || names.Length == 1
                || TimeNames.Of(names[column]) is TimeName.None or TimeName.RowNumber
            )
            {
                continue;
            }

            TimeEvidence evidence = Look(column);
            Row? odd = evidence.IsNumeric
                ? (
                    evidence.Falls || (!evidence.Rises && TimeNames.Of(names[column]) is TimeName.Date or TimeName.Year)
                        ? sample[0]
                        : null
                )
                : sample.Find(row => !row[column].IsEmpty && !evidence.Reader.Read(row).IsTime);
            if (odd is not null)
            {
                throw new InputException(
                    $"Column {Wording.Quote(names[column])} has {Wording.Quote(odd[column].ToString())}, which cannot be read as a time. Write times as 2024-01-31, 2024-01, 2024-Q1 or 2024, or take the rows as consecutive with --time none."
                );
            }
        }
    }
}
