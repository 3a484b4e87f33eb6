using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Regression;

/// <summary>The reference values are from R 4.2.2 with sandwich 3.0-2 and plm 2.6-2, with no small-sample factor.</summary>
public sealed class CovarianceTests
{
    [Theory]
    [InlineData(CovarianceKind.HC0, 0.5734392306842, 0.0227567174320)]
    [InlineData(CovarianceKind.HC1, 0.5989377426581, 0.0237686161667)]
    [InlineData(CovarianceKind.HC2, 0.6045213323878, 0.0240569447194)]
    [InlineData(CovarianceKind.HC3, 0.637905904958, 0.025455849139)]
    public void WhitesErrorsMatchR(CovarianceKind kind, double constant, double price)
    {
        double[] errors = Regressions.Gasoline.WithCovariance(kind).Errors();
        Expect.Close([constant, price], [errors[0], errors[2]], 1e-8);
    }

    [Theory]
    [InlineData(HacKernel.Bartlett, false, 0.036187347791, 0.019355178452)]
    [InlineData(HacKernel.Bartlett, true, 0.124544245375, 0.135682864600)]
    [InlineData(HacKernel.Parzen, false, 0.0343502795857, 0.00773285011803)]
    [InlineData(HacKernel.Parzen, true, 0.128437833145, 0.126122260378)]
    [InlineData(HacKernel.QuadraticSpectral, false, 0.0385559708484, 0.00796605029493)]
    [InlineData(HacKernel.QuadraticSpectral, true, 0.120542084019, 0.123990105425)]
    public void KernelsMatchR(HacKernel kernel, bool prewhiten, double threeLags, double andrews)
    {
        var hac = new Covariance(CovarianceKind.Hac) { Kernel = kernel, Prewhiten = prewhiten };
        Expect.Close(threeLags, Regressions.Gasoline.WithCovariance(hac with { Lags = 3 }).Errors()[2], 1e-6);
        Expect.Close(andrews, Regressions.Gasoline.WithCovariance(hac with { AndrewsBandwidth = true }).Errors()[2], 1e-6);
    }

    [Theory]
    [InlineData(HacKernel.Bartlett, 4)]
    [InlineData(HacKernel.Bartlett, 300)]
    [InlineData(HacKernel.QuadraticSpectral, 4)]
    public void WeightsGoByTheTimeIndexInTheDirectAndTheFourierSum(HacKernel kernel, int lags)
    {
        Table table = Regressions.Artificial(400, holes: [5, 10, 30, 31, 32, 33, 34, 35, 200]);
        (Matrix<double> x, Vector<double> y, int[] periods) = Regressions.Dense(table);
        Vector<double> e = y - (x * x.Solve(y));
        double Weight(double u, double z) => u == 0 ? 1 : kernel == HacKernel.Bartlett ? Math.Max(0, 1 - u) : 25 / (12 * Math.PI * Math.PI * u * u) * ((Math.Sin(z) / z) - Math.Cos(z));
        Matrix<double> middle = Matrix<double>.Build.Dense(e.Count, e.Count, (i, j) => Math.Abs(periods[i] - periods[j]) / (lags + 1.0) is var u ? e[i] * e[j] * Weight(u, 6 * Math.PI * u / 5) : 0);
        Matrix<double> map = x.PseudoInverse();
        RegressionFit fit = new RegressionModel("y ~ x + z") { Covariance = Covariance.NeweyWest(lags) with { Kernel = kernel } }.Fit(table);
        Expect.Close((map * middle * map.Transpose()).Diagonal().PointwiseSqrt(), fit.Errors(), 1e-9);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.MissingValues);
    }

    [Fact]
    public void PanelCovariancesRespectUnitsAndMatchPlm()
    {
        string[][] rows = [.. File.ReadLines(Samples.Classic("state-production")).Select(line => line.Split(','))];
        double[] Column(string name) => [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], System.Globalization.CultureInfo.InvariantCulture))];
        int[] all = [.. Enumerable.Range(0, 48 * 17)];
        var index = new RowIndex([.. all.Select(i => i % 17)], [.. all.Select(i => i / 17)]);
        Estimation estimation = new LinearFit(["const", "emp", "unemp"], [[.. all.Select(_ => 1.0)], [.. Column("emp").Select(value => Math.Log(value))], Column("unemp")], [.. Column("gsp").Select(value => Math.Log(value))], index)
            .ToEstimation([CovarianceKind.DriscollKraay, CovarianceKind.Cluster, CovarianceKind.Hac]);
        double Variance(Covariance covariance) => Covariances.Compute(estimation, covariance).Matrix![1, 1];
        Expect.Close(0.00432628955974, Math.Sqrt(Variance(new(CovarianceKind.DriscollKraay) { Lags = 2 })), 1e-8);

        // Weights near 1 inside each unit and 0 across units are the clustered sum, less its factor.
        Expect.Close(Variance(CovarianceKind.Cluster) / (48.0 / 47 * 815 / 813), Variance(Covariance.NeweyWest(815) with { Kernel = HacKernel.QuadraticSpectral }), 5e-4);
    }

    [Fact]
    public void TheChoicesArePrinted() => Assert.Equal(
        "HAC (parzen kernel, 3 lags, VAR(1) prewhitening, no small-sample factor)",
        (string?)Tool.Json("regress", Samples.Classic("us-macro"), "inflation ~ unemp", "--kernel", "parzen", "--hac-lags", "3", "--prewhiten")["covariance"]);

    [Fact]
    public void SettingsThatCannotApplyAreRefused()
    {
        Expect.Refused(() => Regressions.Gasoline.WithCovariance(CovarianceKind.Cluster), "no cluster", "hac");
        Expect.Refused(() => Regressions.Gasoline.WithCovariance(new(CovarianceKind.HC0) { Lags = 2 }), "only to hac");
        Expect.Refused(() => Regressions.Gasoline.WithCovariance(Covariance.NeweyWest(36)), "35");
        Expect.Refused(() => Regressions.Gasoline.WithCovariance(Covariance.NeweyWest(2) with { AndrewsBandwidth = true }), "not both");
        var dummy = new Table(TimeIndex.Count(5), ("y", [1, 3, 2, 5, 4]), ("d", [0, 0, 1, 0, 0]));
        Expect.Refused(() => new RegressionModel("y ~ d").Fit(dummy).WithCovariance(CovarianceKind.HC3), "leverage 1");
    }
}
