using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>A test that regresses the residuals on the regressors and their own lags. It is valid beside a lagged response, after GLS, and with instruments.</summary>
public abstract record AuxiliaryRegressionTest : RegressionTest
{
    private protected AuxiliaryRegressionTest()
    {
    }

    /// <summary>Whether rows that lack a lagged residual are dropped; otherwise the lag is filled with zero.</summary>
    public bool DropPresample { get; init; }

    /// <summary>The statistic from the auxiliary regression: n R^2, or with <paramref name="asF"/> the F test of the lags.</summary>
    private protected TestResult Regress(RegressionFit fit, RegressionEstimate estimate, int lags, bool asF, CancellationToken cancellation)
    {
        double[][] lagged = LaggedResiduals(estimate, lags), slopes = estimate.Slopes(), instruments = fit.Formula.Instruments is null ? [] : fit.Data.Instruments.Columns;
        double[] residuals = estimate.Whitened;

        // The slopes by the errors' coefficients all but lie among the lagged residuals. Taken further back, they span the same space with those, and keep their digits.
        double[][] later = estimate.LaterSlopes(lags);
        lagged = [.. lagged, .. later];
        if (DropPresample)
        {
            int[] rows = RegressionData.Preceded(estimate.Rows, lags);
            double[][] Kept(double[][] columns) => Array.ConvertAll(columns, column => RegressionData.Pick(column, rows));
            (lagged, slopes, instruments, residuals) = (Kept(lagged), Kept(slopes), Kept(instruments), RegressionData.Pick(residuals, rows));
        }

        int n = residuals.Length;
        Require(Math.Max(slopes.Length, instruments.Length) + lags + 1, n);
        double[][] reduced = RowReduction.Of([.. slopes, .. lagged, .. instruments, residuals], cancellation);
        (slopes, lagged, instruments, residuals) = (reduced[..slopes.Length], reduced[slopes.Length..(slopes.Length + lagged.Length)], reduced[(slopes.Length + lagged.Length)..^1], reduced[^1]);
        if (instruments.Length > 0)
        {
            // The lagged residuals are instruments too, under the null hypothesis.
            double[][] basis = LeastSquares.Fit([.. instruments, .. lagged], residuals, cancellation).Basis;
            slopes = Array.ConvertAll(slopes, column => InstrumentalVariables.Project(basis, column));
        }

        LeastSquares restricted = LeastSquares.Fit(slopes, residuals, cancellation), auxiliary = LeastSquares.Fit([.. slopes[..^later.Length], .. lagged], residuals, cancellation);
        int degrees = auxiliary.Rank - restricted.Rank;
        double gain = Math.Max(0, restricted.SumOfSquares - auxiliary.SumOfSquares), total = Vectors.Dot(residuals, residuals);
        string settings = $"{Wording.Count(lags, "lag")}, {(DropPresample ? "pre-sample rows dropped" : "pre-sample zeros")}";

        // After other estimators the regressors explain some of the residuals by themselves, which is no evidence of correlation.
        return degrees <= 0 ? TestResult.Undefined(Name, "no observation has a lagged residual")
            : asF ? TestResult.F(Name, gain / degrees / (auxiliary.SumOfSquares / (n - auxiliary.Rank)), degrees, n - auxiliary.Rank, "serial correlation", settings)
            : TestResult.ChiSquare(Name, n * (estimate.Method == EstimationMethod.Ols ? 1 - (auxiliary.SumOfSquares / total) : gain / (gain + auxiliary.SumOfSquares)), degrees, "serial correlation", settings);
    }
}

/// <summary>Breusch and Godfrey's Lagrange multiplier test of AR or MA errors: n R^2 of the auxiliary regression.</summary>
/// <param name="Lags">The number of lagged residuals.</param>
public sealed record BreuschGodfrey(int Lags = 4) : AuxiliaryRegressionTest
{
    internal override Finding Finding => Finding.SerialCorrelation;

    private protected override string Name => "breusch-godfrey";

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation) => Regress(fit, estimate, Lags, asF: false, cancellation);
}

/// <summary>Durbin's alternative test: the F statistic of the lagged residuals in the auxiliary regression.</summary>
/// <param name="Lags">The number of lagged residuals.</param>
public sealed record DurbinF(int Lags = 4) : AuxiliaryRegressionTest
{
    private protected override string Name => "durbin-f";

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation) => Regress(fit, estimate, Lags, asF: true, cancellation);
}
