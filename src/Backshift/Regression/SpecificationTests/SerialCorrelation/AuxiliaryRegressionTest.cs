using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// A test that regresses the residuals on the regressors and their own lags. It is valid beside a lagged response,
/// after GLS, and with instruments.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<AuxiliaryRegressionTest>))]
public abstract record AuxiliaryRegressionTest : RegressionTest
{
    private protected AuxiliaryRegressionTest() { }

    /// <summary>Whether rows that lack a lagged residual are dropped; otherwise the lag is filled with zero.</summary>
    public bool DropPresample { get; init; }

    /// <summary>The number of lagged residuals.</summary>
    private protected abstract int LagCount { get; }

    private protected sealed override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        Variables variables = Gather(fit);
        int n = variables.Residuals.Length;
        RequireObservations(Math.Max(variables.Jacobian.Length, variables.Instruments.Length) + LagCount + 1, n);
        AuxiliaryRegression regression = Regress(variables.Reduced(cancellation), n, cancellation);
        if (regression.Restrictions <= 0)
        {
            return TestResult.Undefined(Name, "no observation has a lagged residual");
        }

        string presample = DropPresample ? "pre-sample rows dropped" : "pre-sample zeros";
        return Judge(regression, fit, settings: $"{Wording.Count(LagCount, "lag")}, {presample}");
    }

    /// <summary>The test's own statistic, from a regression in which the lags add to the rank.</summary>
    private protected abstract TestResult Judge(AuxiliaryRegression regression, RegressionFit fit, string settings);

    private AuxiliaryRegression Regress(Variables variables, int observations, CancellationToken cancellation)
    {
        (double[][] jacobian, double[][] lags, double[][] instruments, double[] residuals) = variables;
        if (instruments.Length > 0)
        {
            // The lagged residuals are instruments too, under the null hypothesis.
            double[][] basis = LeastSquares.Fit([.. instruments, .. lags], residuals, cancellation).Basis;
            jacobian = Array.ConvertAll(jacobian, column => Projection.Onto(basis, column));
        }

        // Columns beyond the lagged residuals stand in for as many of the Jacobian's last ones.
        int replaced = lags.Length - LagCount;
        LeastSquares restricted = LeastSquares.Fit(jacobian, residuals, cancellation);
        LeastSquares full = LeastSquares.Fit([.. jacobian[..^replaced], .. lags], residuals, cancellation);
        return new AuxiliaryRegression(
            observations,
            Restrictions: full.Rank - restricted.Rank,
            DegreesOfFreedom: observations - full.Rank,
            Total: Vectors.Dot(residuals, residuals),
            ExplainedByLags: Math.Max(0, restricted.SumOfSquares - full.SumOfSquares),
            Unexplained: full.SumOfSquares
        );
    }

    private Variables Gather(RegressionFit fit)
    {
        RegressionEstimate estimate = fit.Estimate;
        double[][] laggedResiduals = LaggedResiduals(estimate, LagCount);

        // The derivatives by the errors' coefficients all but lie among the lagged residuals. Taken further back, they
        // span the same space with those, and keep their digits.
        double[][] laggedDerivatives = estimate.ErrorJacobian?.LaggedColumns(LagCount) ?? [];
        var variables = new Variables(
            estimate.Jacobian(),
            Lags: [.. laggedResiduals, .. laggedDerivatives],
            Instruments: fit.HasInstruments ? fit.Data.InstrumentColumns() : [],
            estimate.Whitened
        );
        return DropPresample ? variables.At(estimate.Rows.RowsWithPredecessors(LagCount)) : variables;
    }

    /// <summary>The columns that enter the auxiliary regression.</summary>
    private sealed record Variables(double[][] Jacobian, double[][] Lags, double[][] Instruments, double[] Residuals)
    {
        public Variables At(int[] rows) =>
            new(Jacobian.EachAt(rows), Lags.EachAt(rows), Instruments.EachAt(rows), Residuals.At(rows));

        /// <summary>Columns with the same inner products, and for a long sample far fewer rows.</summary>
        public Variables Reduced(CancellationToken cancellation)
        {
            double[][] reduced = RowReduction.Of([.. Jacobian, .. Lags, .. Instruments, Residuals], cancellation);
            int firstLag = Jacobian.Length;
            int firstInstrument = firstLag + Lags.Length;
            return new Variables(
                reduced[..firstLag],
                reduced[firstLag..firstInstrument],
                reduced[firstInstrument..^1],
                reduced[^1]
            );
        }
    }
}
