using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Panel;
using Backshift.Tests.Formulas;

namespace Backshift.Tests.SavedModels;

/// <summary>Appended rows that contradict a value which the model holds get a warning, and no others do.</summary>
public sealed class RevisionTests
{
    private const string Formula = "y ~ lag(y,1:3) + lag(x,0:1)";

    // The places of the columns in LaggedSeries.
    private const int Y = 0;
    private const int X = 1;

    public static TheoryData<string> Families => LaggedSeries.Families;

    [Theory]
    [MemberData(nameof(Families))]
    public void EveryHeldValueIsChecked(string family)
    {
        FittedModel loaded = Reloaded(LaggedSeries.Fit(family, Formula));
        Assert.Equal("", RevisionWarnings(loaded.Append(LaggedSeries.Draw(1))));
        AssertWarns("'y' at 2147", loaded.Append(Revised(Y, 147)));
        AssertWarns("'x' at 2149", loaded.Append(Revised(X, 149)));

        string future = RevisionWarnings(loaded.Append(Revised(X, 160).Between(null, "2155")));
        Assert.Matches("'x' at 2160.*uses the new", future);

        // An outcome that takes the place of a planned value is no revision.
        Assert.Equal("", RevisionWarnings(loaded.Append(Revised(X, 160))));
    }

    [Fact]
    public void AFitThatHasItsDataChecksTheWholeSample()
    {
        FittedModel fit = LaggedSeries.Fit("ols", Formula);
        AssertWarns("'y' at 2050", fit.Append(Revised(Y, 50)));
        Assert.Equal("", RevisionWarnings(fit.Append(Revised(Y, 2))));
    }

    [Fact]
    public void ALeadHasAlreadyUsedItsFutureValues()
    {
        FittedModel loaded = Reloaded(LaggedSeries.Fit("arima", "y ~ lead(x,2)"));
        Assert.Matches("'x' at 2151.*keeps its own", RevisionWarnings(loaded.Append(Revised(X, 151))));
    }

    [Fact]
    public void ALongMemoryModelChecksItsWholeHistory()
    {
        FittedModel loaded = Reloaded(LaggedSeries.Fit("arfima", "log(y) ~ lag(x,1) + trend + I(w*trend)"));
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        var fromLater = new Table(
            TimeIndex.Yearly(2040, 130),
            columns.Select(column => (column.Name, column.Values[40..]))
        );
        Assert.Equal("", RevisionWarnings(loaded.Append(fromLater)));
        AssertWarns("'log(y)' at 2030", loaded.Append(Revised(Y, 30)));
        AssertWarns("'lag(x,1)' at 2031", loaded.Append(Revised(X, 30)));
    }

    [Fact]
    public void HolidaysDoNotShiftAHistoryOfWeekdays()
    {
        double[] y = LaggedSeries.Columns(1)[Y].Values;
        IEnumerable<DateOnly> days = Enumerable.Range(0, 400).Select(new DateOnly(2024, 1, 1).AddDays);
        DateOnly[] dates = [.. days.Where(IsOpen).Take(y.Length)];
        FittedModel loaded = Reloaded(new ArfimaModel(0, 0).Fit(Table.FromDates(dates[..150], ("y", y[..150]))));
        Assert.Equal("", RevisionWarnings(loaded.Append(Table.FromDates(dates, ("y", y)))));
        y[20]++;
        string warning = RevisionWarnings(loaded.Append(Table.FromDates(dates, ("y", y))));
        Assert.Contains(Invariant($"{dates[20]:yyyy-MM-dd}"), warning, StringComparison.Ordinal);
    }

    [Fact]
    public void AWholePanelNamesTheUnit()
    {
        Table sample = LaggedSeries.Panel(1).Between(null, LaggedSeries.Origin);
        FittedModel loaded = Reloaded(new PanelModel(Formula).Fit(sample));
        Assert.Equal("", RevisionWarnings(loaded.Append(LaggedSeries.Panel(1))));
        var appended = (PanelFit)loaded.Append(LaggedSeries.Panel(1, unit => unit[Y].Values[148]++));
        Assert.Matches("'b'.*'y' at 2148", RevisionWarnings(appended));
        Assert.Equal("", RevisionWarnings(appended.ForUnit("a")));
    }

    [Theory]
    [InlineData(1234567.891, 1234570, false)]
    [InlineData(0.1, (double)0.1f, false)]
    [InlineData(1234567, 1234569, true)]
    [InlineData(0, 1e-9, true)]
    [InlineData(double.NaN, 3, true)]
    [InlineData(3, double.NaN, false)]
    public void OnlyRoundingAndEmptyCellsPass(double own, double given, bool warns)
    {
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        columns[Y].Values[100] = own;
        FittedModel fit = LaggedSeries.ModelOf("ols", "y ~ x").Fit(LaggedSeries.Of(columns));
        columns[Y].Values[100] = given;
        Assert.Equal(warns, RevisionWarnings(fit.Append(LaggedSeries.Of(columns))).Length > 0);
    }

    [Fact]
    public void ARevisedHistoryWithNoTimesIsNotTakenForNewRowsInSilence()
    {
        double[] y = LaggedSeries.Columns(1)[Y].Values;
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(y.AsSpan(0, 150));
        Assert.Equal("", RevisionWarnings(fit.Append(y)) + RevisionWarnings(fit.Append(y.AsSpan(150))));
        y[149]++;
        AssertWarns("no times", fit.Append(y));
    }

    private static FittedModel Reloaded(FittedModel model) => SavedModel.FromJson(SavedModel.ToJson(model));

    private static Table Revised(int column, int row)
    {
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        columns[column].Values[row] += 0.5;
        return LaggedSeries.Of(columns);
    }

    /// <summary>Weekdays, but for a holiday every 45 days.</summary>
    private static bool IsOpen(DateOnly date) =>
        date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && date.DayOfYear % 45 != 0;

    private static void AssertWarns(string expected, FittedModel model) =>
        Assert.Contains(expected, RevisionWarnings(model), StringComparison.Ordinal);

    private static string RevisionWarnings(FittedModel model) =>
        string.Concat(model.Warnings.Select(warning => warning.Message).Where(text => text.Contains("The new rows")));
}
