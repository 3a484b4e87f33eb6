using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>Every model takes regressors, names those that are collinear, and needs their future values.</summary>
public sealed class RegressorTests
{
    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void CollinearRegressorsAreNamed(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = RowsWithW(specimen);
        double Sum(int row) => rows["z"][row] + rows["w"][row];

        using var trials = new Trials();
        Try("sum", "z + w + spare", Sum);
        Try("sum in other units", "z + w + spare", row => 1e-9 * Sum(row));
        Try("zeros", "spare", _ => 0);
        Try("constant", "spare", _ => 0.3);

        // A seasonal model takes out the dummies itself, and so blames the first of them.
        Try("twelfth dummy", "season + spare", row => row % 12 == 0 ? 1 : 0, blamed: "'(spare|season)");

        void Try(string kind, string terms, Func<int, double> spare, string blamed = "'spare'") =>
            trials.Run(kind, () => Assert.Matches(blamed, Complaint(specimen, rows.With("spare", spare), terms)));
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void TheResponseAsARegressorIsRefusedOrWarnedOf(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        using var trials = new Trials();
        trials.Run("twin", Expectation.SuccessOr("collinear", "exactly"), RequireWarning);

        void RequireWarning()
        {
            FittedModel fit = specimen.Fit(rows.With("twin", row => rows["y"][row]), "twin");
            Exercise.Everything(fit);
            Assert.NotEmpty(fit.Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void FutureRegressorsAreMatchedByNameAndTime(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows noise = RowsWithW(specimen);
        SampleRows rows = noise.With("y", row => noise["y"][row] + (5 * noise["z"][row]) - (5 * noise["w"][row]));
        Table sample = specimen.TableOf(rows.Slice(0, rows.Fitted));
        FittedModel fit = specimen.ModelWith("z + w").Fit(sample, TestContext.Current.CancellationToken);
        SampleRows future = rows.Slice(rows.Fitted, rows.Count).WithMissing("y", _ => true);

        double[] means = Means(fit, future);
        double meanError = means.Select((mean, h) => Math.Abs(mean - rows["y"][rows.Fitted + h])).Average();
        Assert.True(meanError < 4, "The regressors have no effect.");

        SampleRows lastRowFirst = future.Take(Enumerable.Range(0, future.Count).Reverse());
        Assert.Equal(means, Means(fit, lastRowFirst with { Columns = [.. lastRowFirst.Columns.Reverse()] }));

        Expect.Refused(() => fit.ForecastOfResponse(1), "future value");
        Expect.Refused(() => Means(fit, future.Without("w")), "'w'");
        Expect.Refused(
            () => Means(fit, future.WithDates(h => future.Dates[0].AddMonths(3 * h))),
            "quarterly",
            "monthly"
        );
        Expect.Refused(() => Means(fit, future.Slice(0, 3)), future.Label(3));
        Expect.Refused(() => Means(fit, future.WithDates(h => future.Dates[h].AddMonths(1))), future.Label(0));

        // A table with none of the regressors is refused even where the fit has future values of its own.
        SampleRows misnamed = future with { Columns = [("other", future["w"])] };
        Expect.Refused(() => Means(specimen.Fit(rows, "z + w"), misnamed), "'w'");

        double[] Means(FittedModel model, SampleRows given)
        {
            Forecast forecast = model.ForecastOfResponse(
                SampleRows.HeldBack,
                new() { Future = specimen.TableOf(given) }
            );
            return [.. forecast.Select(point => point.ModelledMean)];
        }
    }

    /// <summary>Typical rows with a further regressor w, whose cycle of 97 rows matches no season.</summary>
    private static SampleRows RowsWithW(Specimen specimen) =>
        specimen.TypicalRows().With("w", row => AwkwardSeries.Noise[row % 97]);

    /// <summary>
    /// The automatic forecast leaves a collinear term out with a warning, and every other model refuses it.
    /// </summary>
    private static string Complaint(Specimen specimen, SampleRows rows, string terms)
    {
        if (specimen.Model is not Forecaster)
        {
            string message = Assert.Throws<InputException>(() => specimen.Fit(rows, terms)).Message;
            Assert.Contains("collinear", message, StringComparison.Ordinal);
            return message;
        }

        FittedModel fit = specimen.Fit(rows, terms);
        Exercise.Everything(fit);
        return string.Join(' ', fit.Warnings.Select(warning => warning.Message));
    }
}
