using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

/// <summary>The instrumental estimators against the textbook's formulas in dense algebra.</summary>
public sealed class InstrumentTests
{
    /// <summary>Two lags of the instrument take two of the 80 periods.</summary>
    private const int N = 78;
    private const int HacLags = 2;

    private static readonly Table Data = Artificial(length: 80);
    private static readonly RegressionModel Model = new("y ~ x + z | z + lag(x,1:2)");

    private readonly Matrix<double> x;
    private readonly Matrix<double> z;
    private readonly Vector<double> y;

    /// <summary>The projection of X on the instruments Z.</summary>
    private readonly Matrix<double> projected;

    public InstrumentTests()
    {
        var all = DenseRegression.Of(Data);
        x = all.X.SubMatrix(2, N, 0, 3);
        y = all.Y.SubVector(2, N);
        z = x.RemoveColumn(1).Append(LagOfX(1)).Append(LagOfX(2));
        projected = z * z.Solve(x);

        Matrix<double> LagOfX(int lag) => all.X.SubMatrix(2 - lag, N, 1, 1);
    }

    private Vector<double> TwoStageResiduals => y - (x * projected.Solve(y));

    [Fact]
    public void Two_stage_least_squares_and_Sargans_test()
    {
        RegressionFit fit = Model.Fit(Data);

        Vector<double> e = TwoStageResiduals;
        double variance = e * e / (N - x.ColumnCount);
        Matrix<double> covariance = (projected.Transpose() * projected).Inverse() * variance;
        Expect.Close(projected.Solve(y), fit.Estimates(), 1e-10);
        Expect.Close(covariance.Diagonal().PointwiseSqrt(), fit.StandardErrors(), 1e-10);
        Expect.Close(N * (e * z * z.Solve(e)) / (e * e), fit.Statistic(new HansenJ()), 1e-9);
    }

    [Fact]
    public void Two_step_GMM_and_Hansens_test()
    {
        RegressionModel model = Model with
        {
            Method = RegressionMethod.Gmm,
            Covariance = Covariance.NeweyWest(HacLags),
        };
        RegressionFit fit = model.Fit(Data);

        Matrix<double> weight = MomentCovariance(TwoStageResiduals).Inverse();
        Matrix<double> g = z.Transpose() * x;
        Matrix<double> fromMoments = (g.Transpose() * weight * g).Inverse() * g.Transpose() * weight;
        Vector<double> estimates = fromMoments * z.Transpose() * y;
        Vector<double> e = y - (x * estimates);
        Matrix<double> covariance = fromMoments * MomentCovariance(e) * fromMoments.Transpose();
        Expect.Close(estimates, fit.Estimates(), 1e-9);
        Expect.Close(covariance.Diagonal().PointwiseSqrt(), fit.StandardErrors(), 1e-9);
        Expect.Close(e * z * weight * (e * z), fit.Statistic(new HansenJ()), 1e-9);
    }

    [Fact]
    public void The_first_stage_F_is_the_test_of_the_excluded_instruments()
    {
        RegressionFit regression = new RegressionModel("x ~ z + lag(x,1:2)").Fit(Data);
        double f = regression.Restrict("lag(x,1) = 0", "lag(x,2) = 0").WaldF!.Statistic!.Value;

        FirstStage stage = Assert.Single(Model.Fit(Data).FirstStages);
        Expect.Close(f, stage.F, 1e-9);
        Expect.Close(f, stage.ConditionalF, 1e-9);
    }

    [Fact]
    public void Too_few_instruments_are_refused() =>
        Expect.Refused(() => new RegressionModel("y ~ x + z | lag(x,1)").Fit(Data), "not identified");

    [Fact]
    public void A_weak_instrument_gets_a_warning()
    {
        RegressionFit fit = new RegressionModel("y ~ x | lag(z,5)").Fit(Data);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.WeakInstruments);
    }

    /// <summary>Newey and West's estimate for the moments Z'e.</summary>
    private Matrix<double> MomentCovariance(Vector<double> e)
    {
        return z.Transpose() * Matrix<double>.Build.Dense(N, N, (i, j) => e[i] * e[j] * Bartlett(i - j)) * z;

        static double Bartlett(int lag) => Math.Max(0, 1 - (Math.Abs(lag) / (HacLags + 1.0)));
    }
}
