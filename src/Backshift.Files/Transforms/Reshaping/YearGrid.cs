using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Reads a grid with a row for each year, and a column for each month or quarter, as one series.</summary>
internal sealed class YearGrid : Reshaping
{
    private readonly int yearColumn;
    private readonly (int Column, PeriodOfYear Period)[] periods;
    private readonly RowClassifier classifier;
    private readonly PassedRows notes = new();

    private YearGrid(TableRows input, int yearColumn, (int Column, PeriodOfYear Period)[] periods, ReadOptions options)
        : base(input, [.. Enumerable.Range(0, periods[0].Column).Where(column => column != yearColumn)], options)
    {
        this.yearColumn = yearColumn;
        this.periods = periods;
        classifier = new RowClassifier(input.HeaderRow, yearColumn, idColumn: -1);
    }

    public override Message? Choice
    {
        get
        {
            string parts = periods[0].Period.Form == TimeForm.Month ? "months" : "quarters";
            return ReadingChoices.Join(
                $"read the grid of years by {parts} as one column, called {ValueName}",
                DescribeUnused(periods.Select(period => period.Column).Append(yearColumn)),
                notes.Describe(this, "no year")
            );
        }
    }

    public static YearGrid? For(TableRows table, ReadOptions options)
    {
        const int Quarters = 4;
        if (table.Names.Length <= Quarters || options.Wide)
        {
            return null;
        }

        var named = table.Names.Select((name, column) => (Column: column, Period: PeriodOfYear.Read(name))).ToList();
        (int Column, PeriodOfYear Period)[] periods = [.. named.Where(cell => cell.Period.Form == TimeForm.Month)];
        int inYear = Data.Months.InYear;
        if (periods.Length == 0)
        {
            periods = [.. named.Where(cell => cell.Period.Form == TimeForm.Quarter)];
            inYear = Quarters;
        }

        // A year that starts in another month may be named after either of its calendar years.
        if (!periods.Select(cell => cell.Period.Number).SequenceEqual(Enumerable.Range(1, inYear)))
        {
            return null;
        }

        int yearColumn = YearColumn(table.Sample, before: periods[0].Column);
        return yearColumn < 0 || IsDeclined(table, options) ? null : new YearGrid(table, yearColumn, periods, options);
    }

    protected override void Spread(Row row)
    {
        if (RowCells.Year(row[yearColumn]) == 0)
        {
            PassOver(row);
            return;
        }

        Input.RequireCellsToFit(row);
        foreach ((int column, PeriodOfYear period) in periods)
        {
            if (!IsVacant(row, column))
            {
                Give(column, period.In(row[yearColumn].ToString()));
            }
        }
    }

    /// <summary>The last column before the periods in which most rows of numbers have a year; else -1.</summary>
    private static int YearColumn(List<Row> sample, int before)
    {
        List<Row> data = sample.FindAll(row => RowCells.CountNumbers(row, before, row.Count) > 0);
        int column = before - 1;
        while (column >= 0 && 2 * data.Count(row => RowCells.Year(row[column]) > 0) <= data.Count)
        {
            column--;
        }

        return column;
    }

    /// <summary>
    /// Numbers under a label with no digits are a summary. Under any other they are a mistyped year's.
    /// </summary>
    private void PassOver(Row row)
    {
        ReadOnlySpan<char> label = row[yearColumn];
        bool hasValues = RowCells.CountNumbers(row, periods[0].Column, periods[^1].Column + 1) > 0;
        bool isWord = !label.IsEmpty && !label.ContainsAnyInRange('0', '9');
        if (hasValues && !isWord && classifier.KindOf(row) == RowKind.Data)
        {
            throw new InputException(
                $"{RowNoun} {Label(row.Number)} has {Wording.Quote(label.ToString())} in place of a year. "
                    + Message.Of($"Correct it{ReadAdvice.OrEndAbove(Input, row)}.")
            );
        }

        if (row.Width > 0)
        {
            notes.Add(row);
        }
    }
}
