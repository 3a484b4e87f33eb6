using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Processes;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.LongMemory;

public class ExactLikelihoodTests
{
    private const int Length = 30;
    private const int Horizon = 5;
    private const double Ar = 0.5;
    private const double Ma = 0.3;

    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Theory]
    [InlineData(0.35, 0)]
    [InlineData(-0.3, 0)]
    [InlineData(0.2, 1)]
    [InlineData(-0.2, 2)]
    public void Likelihood_and_forecasts_with_missing_values_equal_dense_conditioning(double d, int differences)
    {
        double[] y = WithMissing(new SeededRandom(3).Normals(Length), t => t is 4 or 5 or 17 or 28);
        int[] observed = [.. Enumerable.Range(0, Length).Where(t => !double.IsNaN(y[t]))];
        int[] future = [.. Enumerable.Range(Length, Horizon)];
        int n = observed.Length;

        Matrix<double> covariance = CovarianceOfLevels(d, differences);
        Matrix<double> past = Block(covariance, observed, observed);
        Matrix<double> cross = Block(covariance, future, observed);
        Matrix<double> conditional = Block(covariance, future, future) - (cross * past.Solve(cross.Transpose()));
        Vector<double> values = Vector<double>.Build.Dense(n, i => y[observed[i]]);
        Vector<double> weights = past.Solve(values);
        double sigma2 = values * weights / n;
        double logLikelihood = -0.5 * ((n * (1 + Math.Log(2 * Math.PI * sigma2))) + past.Cholesky().DeterminantLn);

        var model = new ArfimaModel(1, 1)
        {
            Formula = "y ~ 0",
            Differences = differences,
            Fixed = Values(("d", d), ("ar1", Ar), ("ma1", Ma)),
        };
        ArfimaFit fit = model.Fit([.. new double[differences], .. y]);
        Forecast forecast = fit.Forecast(Horizon);

        Expect.Close(logLikelihood, fit.LogLikelihood, 1e-9);
        Expect.Close(cross * weights, Means(forecast), 1e-7);
        Expect.Close((sigma2 * conditional).Diagonal().Select(Math.Sqrt), StandardErrors(forecast), 1e-7);
        Assert.Contains(WarningCode.MissingValues, WarningCodes(fit));
    }

    [Theory]
    [InlineData("y", 0)]
    [InlineData("y ~ x", 0)]
    [InlineData("y ~ x + lag(y,1)", 0)]
    [InlineData("y ~ x", 1)]
    public void With_d_at_zero_it_is_ARIMA(string formula, int differences)
    {
        Table data = RegressionData().Between(null, "110");
        ArimaFit arima = new ArimaModel(1, differences, 0) { Formula = formula, Drift = differences > 0 }.Fit(data);
        var model = new ArfimaModel(1, 0)
        {
            Formula = formula,
            Differences = differences,
            Fixed = Values(("d", 0)),
        };

        ArfimaFit fit = model.Fit(data);

        Expect.Close(arima.LogLikelihood!.Value, fit.LogLikelihood, 1e-9);
        Expect.Close(arima.Aicc!.Value, fit.Aicc, 1e-9);
        Assert.All(arima.Coefficients, c => Expect.Close(c.Statistic, fit.Coefficients[c.Name].Statistic, 2e-3));
        Assert.Equal(arima.ObservationCount, Vectors.CountObserved(fit.Residuals.Values));
        Expect.CloseOrBothNaN(arima.Residuals, fit.Residuals, 0, 1e-3);
        ExpectSameForecast(arima.Forecast(6), fit.Forecast(6), 1e-4);
    }

    [Fact]
    public void With_d_at_zero_it_is_ARMA()
    {
        double[] y = Samples.Arma(120, seed: 1, ar: [0.6], ma: [0.3], mean: 10);
        ArimaFit arma = new ArimaModel(1, 0, 1).Fit(y);
        ArfimaFit fit = new ArfimaModel(1, 1) { Fixed = Values(("d", 0)) }.Fit(y);
        Expect.Close(arma.LogLikelihood!.Value, fit.LogLikelihood, 1e-9);
    }

    /// <summary>With the first values at zero, the levels are repeated sums of the stationary differences.</summary>
    private static Matrix<double> CovarianceOfLevels(double d, int differences)
    {
        const int Size = Length + Horizon;
        double[] autocovariances = FractionalAutocovariances.Compute(d, [Ar], [Ma], Size);
        Matrix<double> stationary = Build.Dense(Size, Size, (i, j) => autocovariances[Math.Abs(i - j)]);
        Matrix<double> sums = Build.Dense(Size, Size, (i, j) => i >= j ? 1 : 0).Power(differences);
        return sums * stationary * sums.Transpose();
    }

    private static Matrix<double> Block(Matrix<double> matrix, int[] rows, int[] columns) =>
        Build.Dense(rows.Length, columns.Length, (i, j) => matrix[rows[i], columns[j]]);
}
