using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.Panel.Panels;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

/// <summary>
/// The reference values are from R 4.2.2 with sandwich 3.0-2 and plm 2.6-2, with no small-sample factor.
/// </summary>
public sealed class CovarianceTests
{
    private const string Price = "log(price)";

    [Theory]
    [InlineData(CovarianceKind.HC0, 0.5734392306842, 0.0227567174320)]
    [InlineData(CovarianceKind.HC1, 0.5989377426581, 0.0237686161667)]
    [InlineData(CovarianceKind.HC2, 0.6045213323878, 0.0240569447194)]
    [InlineData(CovarianceKind.HC3, 0.637905904958, 0.025455849139)]
    public void Whites_errors_match_R(CovarianceKind kind, double ofConstant, double ofPrice)
    {
        Expect.Close(ofConstant, GasolineError("const", kind), 1e-8);
        Expect.Close(ofPrice, GasolineError(Price, kind), 1e-8);
    }

    [Theory]
    [InlineData(HacKernel.Bartlett, false, 0.036187347791, 0.019355178452)]
    [InlineData(HacKernel.Bartlett, true, 0.124544245375, 0.135682864600)]
    [InlineData(HacKernel.Parzen, false, 0.0343502795857, 0.00773285011803)]
    [InlineData(HacKernel.Parzen, true, 0.128437833145, 0.126122260378)]
    [InlineData(HacKernel.QuadraticSpectral, false, 0.0385559708484, 0.00796605029493)]
    [InlineData(HacKernel.QuadraticSpectral, true, 0.120542084019, 0.123990105425)]
    public void Kernels_match_R(HacKernel kernel, bool prewhiten, double threeLags, double andrews)
    {
        var hac = new Covariance(CovarianceKind.Hac) { Kernel = kernel, Prewhiten = prewhiten };

        Expect.Close(threeLags, GasolineError(Price, hac with { Lags = 3 }), 1e-6);
        Expect.Close(andrews, GasolineError(Price, hac with { AndrewsBandwidth = true }), 1e-6);
    }

    [Theory]
    [InlineData(HacKernel.Bartlett, 4)]
    [InlineData(HacKernel.Bartlett, 300)]
    [InlineData(HacKernel.QuadraticSpectral, 4)]
    public void Weights_go_by_the_time_index_in_the_direct_and_the_Fourier_sum(HacKernel kernel, int lags)
    {
        Table table = Artificial(length: 400, missing: [5, 10, 30, 31, 32, 33, 34, 35, 200]);
        Covariance hac = Covariance.NeweyWest(lags) with { Kernel = kernel };
        RegressionFit fit = (TrueModel with { Covariance = hac }).Fit(table);

        var dense = DenseRegression.Of(table);
        Vector<double> e = dense.Y - (dense.X * dense.X.Solve(dense.Y));
        Matrix<double> products = Matrix<double>.Build.Dense(e.Count, e.Count, WeightedProduct);
        Matrix<double> pseudoInverse = dense.X.PseudoInverse();
        Matrix<double> covariance = pseudoInverse * products * pseudoInverse.Transpose();
        Expect.Close(covariance.Diagonal().PointwiseSqrt(), fit.StandardErrors(), 1e-9);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.MissingValues);

        double WeightedProduct(int i, int j) => e[i] * e[j] * Weight(kernel, dense.Distance(i, j) / (lags + 1.0));
    }

    [Fact]
    public void Panel_covariances_respect_units_and_match_plm()
    {
        const double Clusters = 48;
        const int N = 48 * 17;
        var model = new PanelModel("log(gsp) ~ log(emp) + unemp") { Effects = PanelEffects.Pooled };
        PanelFit fit = model.Fit(States);

        var driscollKraay = new Covariance(CovarianceKind.DriscollKraay) { Lags = 2 };
        Expect.Close(0.00432628955974, Math.Sqrt(Variance(driscollKraay)), 1e-8);

        // Weights near 1 inside each unit and 0 across units are the clustered sum, less its factor.
        Covariance flat = Covariance.NeweyWest(lags: N - 1) with { Kernel = HacKernel.QuadraticSpectral };
        double clusterFactor = Clusters / (Clusters - 1) * (N - 1) / (N - 3);
        Expect.Close(Variance(CovarianceKind.Cluster) / clusterFactor, Variance(flat), 5e-4);

        double Variance(Covariance covariance) =>
            Math.Pow(fit.WithCovariance(covariance).Coefficients["log(emp)"].StandardError, 2);
    }

    [Fact]
    public void The_choices_are_printed()
    {
        string[] command = ["regress", Samples.Classic("us-macro"), "inflation ~ unemp"];
        JsonNode fit = Tool.Json([.. command, "--kernel", "parzen", "--hac-lags", "3", "--prewhiten"]);

        const string Expected = "HAC (parzen kernel, 3 lags, VAR(1) prewhitening, no small-sample factor)";
        Assert.Equal(Expected, (string?)fit["covariance"]);
    }

    [Fact]
    public void Settings_that_cannot_apply_are_refused()
    {
        Covariance twoBandwidths = Covariance.NeweyWest(lags: 2) with { AndrewsBandwidth = true };

        Expect.Refused(() => Gasoline.WithCovariance(CovarianceKind.Cluster), "no cluster", "ClusteredBy");
        Expect.Refused(() => Gasoline.WithCovariance(new(CovarianceKind.HC0) { Lags = 2 }), "only to hac");
        Expect.Refused(() => Gasoline.WithCovariance(Covariance.NeweyWest(lags: 36)), "35");
        Expect.Refused(() => Gasoline.WithCovariance(twoBandwidths), "not both");
    }

    [Fact]
    public void A_dummy_for_one_row_has_no_leverage_correction()
    {
        var table = new Table(TimeIndex.Count(5), ("y", [1, 3, 2, 5, 4]), ("d", [0, 0, 1, 0, 0]));
        RegressionFit fit = new RegressionModel("y ~ d").Fit(table);

        Expect.Refused(() => fit.WithCovariance(CovarianceKind.HC3), "leverage 1");
    }

    private static double GasolineError(string coefficient, Covariance covariance) =>
        Gasoline.WithCovariance(covariance).Coefficients[coefficient].StandardError;

    /// <summary>Bartlett's or the quadratic spectral kernel, at a distance in bandwidths.</summary>
    private static double Weight(HacKernel kernel, double distance)
    {
        if (kernel == HacKernel.Bartlett || distance == 0)
        {
            return Math.Max(0, 1 - distance);
        }

        double angle = 6 * Math.PI * distance / 5;
        return 25 / (12 * Math.PI * Math.PI * distance * distance) * ((Math.Sin(angle) / angle) - Math.Cos(angle));
    }
}
