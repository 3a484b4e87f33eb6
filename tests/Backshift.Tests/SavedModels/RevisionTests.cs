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

    public static TheoryData<string> Families => LaggedSeries.Families;

    [Theory]
    [MemberData(nameof(Families))]
    public void EveryHeldValueIsChecked(string family)
    {
        FittedModel loaded = Reloaded(LaggedSeries.Fit(family, Formula));
        Assert.Equal("", Suspicions(loaded.Append(LaggedSeries.Draw(1))));
        Assert.Contains("'y' at 2147", Suspicions(loaded.Append(Revised(0, 147))), StringComparison.Ordinal);
        Assert.Contains("'x' at 2149", Suspicions(loaded.Append(Revised(1, 149))), StringComparison.Ordinal);

        string future = Suspicions(loaded.Append(Revised(1, 160).Between(null, "2155")));
        Assert.Matches("'x' at 2160.*uses the new", future);

        // An outcome that takes the place of a planned value is no revision.
        Assert.Equal("", Suspicions(loaded.Append(Revised(1, 160))));
    }

    [Fact]
    public void AFitThatHasItsDataChecksTheWholeSample()
    {
        FittedModel fit = LaggedSeries.Fit("ols", Formula);
        Assert.Contains("'y' at 2050", Suspicions(fit.Append(Revised(0, 50))), StringComparison.Ordinal);
        Assert.Equal("", Suspicions(fit.Append(Revised(0, 2))));
    }

    [Fact]
    public void ALeadHasAlreadyUsedItsFutureValues()
    {
        FittedModel loaded = Reloaded(LaggedSeries.Fit("arima", "y ~ lead(x,2)"));
        Assert.Matches("'x' at 2151.*keeps its own", Suspicions(loaded.Append(Revised(1, 151))));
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
        Assert.Equal("", Suspicions(loaded.Append(fromLater)));
        Assert.Contains("'log(y)' at 2030", Suspicions(loaded.Append(Revised(0, 30))), StringComparison.Ordinal);
        Assert.Contains("'lag(x,1)' at 2031", Suspicions(loaded.Append(Revised(1, 30))), StringComparison.Ordinal);
    }

    [Fact]
    public void HolidaysDoNotShiftAHistoryOfWeekdays()
    {
        double[] y = LaggedSeries.Columns(1)[0].Values;
        DateOnly[] dates =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(new DateOnly(2024, 1, 1).AddDays)
                .Where(date =>
                    date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && date.DayOfYear % 45 != 0
                )
                .Take(y.Length),
        ];
        FittedModel loaded = Reloaded(new ArfimaModel(0, 0).Fit(Table.FromDates(dates[..150], ("y", y[..150]))));
        Assert.Equal("", Suspicions(loaded.Append(Table.FromDates(dates, ("y", y)))));
        y[20]++;
        string warning = Suspicions(loaded.Append(Table.FromDates(dates, ("y", y))));
        Assert.Contains(Invariant($"{dates[20]:yyyy-MM-dd}"), warning, StringComparison.Ordinal);
    }

    [Fact]
    public void AWholePanelNamesTheUnit()
    {
        FittedModel loaded = Reloaded(
            new PanelModel(Formula).Fit(LaggedSeries.Panel(1).Between(null, LaggedSeries.Origin))
        );
        Assert.Equal("", Suspicions(loaded.Append(LaggedSeries.Panel(1))));
        var appended = (PanelFit)loaded.Append(LaggedSeries.Panel(1, unit => unit[0].Values[148]++));
        Assert.Matches("'b'.*'y' at 2148", Suspicions(appended));
        Assert.Equal("", Suspicions(appended.ForUnit("a")));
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
        columns[0].Values[100] = own;
        FittedModel fit = LaggedSeries.ModelOf("ols", "y ~ x").Fit(LaggedSeries.Of(columns));
        columns[0].Values[100] = given;
        Assert.Equal(warns, Suspicions(fit.Append(LaggedSeries.Of(columns))).Length > 0);
    }

    [Fact]
    public void ARevisedHistoryWithNoTimesIsNotTakenForNewRowsInSilence()
    {
        double[] y = LaggedSeries.Columns(1)[0].Values;
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(y.AsSpan(0, 150));
        Assert.Equal("", Suspicions(fit.Append(y)) + Suspicions(fit.Append(y.AsSpan(150))));
        y[149]++;
        Assert.Contains("no times", Suspicions(fit.Append(y)), StringComparison.Ordinal);
    }

    private static FittedModel Reloaded(FittedModel model) => SavedModel.FromJson(SavedModel.ToJson(model));

    private static Table Revised(int column, int row)
    {
        (string Name, double[] Values)[] columns = LaggedSeries.Columns(1);
        columns[column].Values[row] += 0.5;
        return LaggedSeries.Of(columns);
    }

    private static string Suspicions(FittedModel model) =>
        string.Concat(model.Warnings.Select(warning => warning.Message).Where(text => text.Contains("The new rows")));
}
